Public Sub Main()
  Dim root As String = Temp()
  Dim a As String = root &/ "a"
  Dim b As String = root &/ "b"
  Dim guard As File
  Mkdir root
  File.Save(a, "first")
  File.Save(b, "second")
  Try Move a To b
  Report("move over a file")
  Try Copy a To b
  Report("copy over a file")
  Try Link a To b
  Report("link over a file")
  Try Move root &/ "missing" To root &/ "c"
  Report("move a missing file")
  Try Copy root To root &/ "c"
  Report("copy a folder")
  Copy a To root &/ "d"
  Move a Kill b
  Move b To a
  Print File.Load(a);; File.Load(root &/ "d");; Exist(b)
  Try Kill root
  Report("kill a folder")
  Try Kill b
  Report("kill a missing file")
  Try Rmdir root
  Report("remove a full folder")
  Try Rmdir a
  Report("remove a file as a folder")
  Try Mkdir root &/ "x/y"
  Report("make two levels")
  Try Chown a To "no such user"
  Report("unknown user")
  Try Chgrp a To "no such group"
  Report("unknown group")
  Chown a To Stat(a).User
  Chgrp a To Stat(a).Group
  guard = Lock a
  Try Print #guard, "x"
  Report("write a lock")
  Unlock guard
  Print File.Load(a)
  guard = Pipe root &/ "pipe" For Read Write
  Print #guard, "through"
  Print Lof(guard);; guard.ReadLine();; Stat(root &/ "pipe").Type = gb.Pipe
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
