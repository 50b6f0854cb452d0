Public Struct Point
  X As Short
  Y As Short
End Struct

Public Struct Shape
  Kind As Byte
  Sizes[2] As Short
  Origin As Struct Point
  Title As String
End Struct

Class Pair
  Public First As String
  Public Second As Integer

  Public Sub _write(target As Stream)
    Write #target, First As String
    Write #target, Second As Integer
  End

  Public Sub _read(source As Stream)
    First = Read #source As String
    Second = Read #source As Integer
  End
End Class

Public Sub Main()
  Dim f As File
  Dim value As Variant
  Dim numbers As Integer[] = [1, 2]
  Dim table As String[][] = [["a"], ["b", "c"]]
  Dim mixed As Variant[] = [1, "x", numbers, Null]
  Dim keyed As Collection = ["k": 1.5, "list": [True]]
  Dim figure As Shape
  Dim couple As New Pair
  Dim clock As New Timer
  f = Open String For Read Write
  Write #f, numbers As Integer[]
  Write #f, table As Variant
  Write #f, mixed As Variant[]
  Write #f, keyed As Collection
  Write #f, Null As Collection
  Dump(f)
  numbers = Read #f As Integer[]
  Print numbers[1]
  value = Read #f As Variant
  Print Object.Type(value);; value[1].Join()
  value = Read #f As Variant[]
  Print value.Count;; value[2] = numbers
  value = Read #f As Collection
  Print value["k"];; value["list"][0]
  value = Read #f As Collection
  Print IsNull(value)
  f = Open String "\x07\x01\x00\x2C\x01\x02\x00\xFF\xFF\x03box"
  figure = Read #f As Shape
  Print figure.Kind;; figure.Sizes[1];; figure.Origin.Y;; figure.Title;; Eof(f)
  couple.First = "one"
  couple.Second = 2
  f = Open String For Read Write
  Write #f, couple As Variant
  Dump(f)
  couple = Read #f As Variant
  Print couple.First;; couple.Second
  Try Write #f, clock As Variant
  Report("write a timer")
  f = Open String "Z"
  Try value = Read #f As Variant
  Report("read rubbish")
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
