' A file of fixed records that is changed in place, and a log that is read while it is open.
Public Sub Main()
  Dim path As String = Temp("stock")
  Dim f As File
  Dim i, id As Integer
  Dim stock As Short
  Dim price As Float
  f = Open path For Create
  f.ByteOrder = gb.BigEndian
  For i = 1 To 2000
    Write #f, i As Integer
    Write #f, i Mod 50 As Short
    Write #f, i / 8 As Float
  Next
  Seek #f, 14 * 999 + 4
  stock = Read #f As Short
  Seek #f, Seek(f) - 2
  Write #f, stock - 100 As Short
  Seek #f, 0
  While Not Eof(f)
    id = Read #f As Integer
    stock = Read #f As Short
    price = Read #f As Float
    If stock < 0 Then Print id;; stock;; price;; Seek(f)
  Wend
  Close #f

  File.Save(path, "first\n")
  f = Open path For Append
  Print f.ReadLine();; Eof(f)
  Print #f, "second"
  Close #f
  Print Quote(File.Load(path));; Args[0]
  Try Print Exist(5)
  Print Error.Text
End
