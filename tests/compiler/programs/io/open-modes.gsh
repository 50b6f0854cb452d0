Public Sub Main()
  Dim path As String = Temp()
  Dim f As File
  Dim part As String
  Try f = Open path For Read
  Report("read a missing file")
  Try f = Open path For Write
  Report("write a missing file")
  f = Open path For Append
  Print #f, "one"
  Close #f
  f = Open path For Output Append
  Seek #f, 0
  Print #f, "two"
  Close #f
  f = Open path For Write
  Print #f, "O";
  Close #f
  Print Quote(File.Load(path))
  f = Open path
  Print Lof(f);; f.ReadLine();; f.IsTerm;; f.Blocking;; f.Handle > 2
  Try Print #f, "x"
  Report("write a file opened for reading")
  Close #f
  Try Close #f
  Report("close twice")
  f.Close()
  Try Print Eof(f)
  Report("Eof of a closed file")
  Try Print #f, "x"
  Report("print to a closed file")
  f = Open path For Read Write Create
  Print Lof(f);; Eof(f)
  Write #f, "abcdef"
  Print Lof(f);; Seek(f)
  Seek #f, 1
  part = Read #f, 2
  Print part
  Write #f, "X"
  Seek #f, -5
  part = Read #f, -99
  Print part
  Seek #f, 100
  Print Eof(f);; Seek(f)
  Try Seek #f, -100
  Report("seek before the start")
  Close #f
  Try f = Open "/" For Read
  Report("open a folder")
  Try f = Open path &/ "x" For Read
  Report("open under a file")
  Try f = Open "/" & String(300, "x") For Read
  Report("long name")
  f = Open "/dev/full" For Write
  Try Print #f, "x"
  Report("full device")
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
