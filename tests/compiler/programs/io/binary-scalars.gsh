Public Sub Main()
  Dim f As File
  Dim order As Integer
  Dim value As Variant
  Dim size As Integer
  For Each order In [gb.LittleEndian, gb.BigEndian]
    f = Open String For Read Write
    f.ByteOrder = order
    Write #f, True As Boolean
    Write #f, 200 As Byte
    Write #f, -2 As Short
    Write #f, 16909060 As Integer
    Write #f, 9007199254740993 As Long
    Write #f, 0.5 As Single
    Write #f, -1.25 As Float
    Write #f, Date(2020, 1, 2, 3, 4, 5) As Date
    Write #f, "text" As String
    Dump(f)
    value = Read #f As Boolean
    Print value;;
    value = Read #f As Byte
    Print value;;
    value = Read #f As Short
    Print value;;
    value = Read #f As Integer
    Print value;;
    value = Read #f As Long
    Print value;;
    value = Read #f As Single
    Print value;;
    value = Read #f As Float
    Print value;;
    value = Read #f As Date
    Print value;;
    value = Read #f As String
    Print value;;
    Print f.ByteOrder
  Next
  For Each size In [0, 127, 128, 16383, 16384]
    f = Open String For Read Write
    Write #f, String(size, "a") As String
    Seek #f, 0
    value = Read #f As String
    Print Lof(f) - size;; Len(value)
  Next
  f = Open String For Read Write
  For Each value In [True, CByte(1), CShort(2), 3, CLong(4), CSingle(5), 6.5, "seven", Null]
    Write #f, value As Variant
  Next
  Dump(f)
  While Not Eof(f)
    value = Read #f As Variant
    Print TypeOf(value); "="; value;;
  Wend
  Print
  Try value = Read #f As Integer
  Report("read past the end")
End

Sub Dump(f As File)
  Dim bytes As String
  Seek #f, 0
  bytes = Read #f, -999
  Print Base64(bytes)
  Seek #f, 0
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
