Public Sub Main()
  Dim f As File
  Dim part As String
  Dim block As Pointer
  Dim number As Short
  f = Open String "abcdef"
  part = Peek #f, 2
  Print part
  part = Read #f, 2
  Print part;; f.Handle
  part = Read #f, -9
  Print part;; Eof(f)
  Try part = Read #f, 1
  Report("read past the end")
  Try Print #f, "x"
  Report("write a read-only string")
  f = Open String "abc" For Write
  Seek #f, 1
  Write #f, "de", 4
  Write #f, "fgh", 1
  Try Write #f, 12
  Report("write a number as bytes")
  f.Begin()
  Print #f, "dropped"
  f.Drop()
  f.Begin()
  Print #f, "sent"
  Print Lof(f)
  f.Send()
  f.Tag = [1, 2]
  Print f.Tag.Count;; Seek(f)
  part = Close #f
  Print Quote(part)
  f = Open Null For Read Write
  Print #f, "abc"
  Print Seek(f);; Eof(f)
  Try Print Lof(f)
  Report("size of the null stream")
  block = Alloc(16)
  f = Memory block For Read Write
  Write #f, "ab" As String
  Write #f, 258 As Short
  Print f.NullTerminatedString;; Seek(f);; String@(block);; Short@(block + 3)
  Seek #f, 0
  part = Read #f As String
  number = Read #f As Short
  Print part;; number
  f = Open String For Write
  Write #f, block, 2
  part = Close #f
  Print part
  f = Memory block For Read
  Try Write #f, 1 As Byte
  Report("write read-only memory")
  block = 8
  f = Memory block For Write
  Try Write #f, 1 As Byte
  Report("write wild memory")
  block = 0
  Try f = Memory block For Read
  Report("null memory")
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
