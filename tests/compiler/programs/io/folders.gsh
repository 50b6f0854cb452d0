Public Sub Main()
  Dim root As String = Temp()
  Dim filter As Integer
  Mkdir root
  Mkdir root &/ "sub"
  Mkdir root &/ "sub/deep"
  File.Save(root &/ "top.txt", "1")
  File.Save(root &/ "sub/inner.txt", "")
  File.Save(root &/ "sub/deep/.hidden.TXT", "")
  Link root &/ "sub" To root &/ "alias"
  Link "nowhere" To root &/ "broken"
  For filter = 0 To 3
    Print Dir(root, "*", filter).Sort().Join();; RDir(root, "*", filter).Sort().Join()
  Next
  Print RDir(root, "*.txt").Sort().Join();; RDir(root, "inner*").Count
  Print RDir(root & "/", "*", 0, True).Sort().Join()
  Print RDir(root &/ "sub").Join()
  Print RDir(root &/ "missing").Count;; RDir(root &/ "top.txt").Count
  Try Dir(root &/ "missing")
  Report("list a missing folder")
  Try Dir(root &/ "top.txt")
  Report("list a file")
  Print Exist(root &/ "broken");; Exist(root &/ "broken", True);; IsDir(root &/ "alias");; Exist("")
  Print Access(root &/ "top.txt");; Access(root &/ "top.txt", gb.Exec);; Access(root &/ "missing")
  Print DFree(root) > 0;; TypeOf(DFree(root)) = gb.Long
  Print File.Name(File.RealPath(root &/ "alias/deep/.."));; Quote(File.RealPath(root &/ "missing"))
  Print Temp("a") = Temp("a");; Temp() = Temp();; File.Name(Temp("a"));; Stat(File.Dir(root)).Auth
  Print File.DefaultDirAuth
  File.DefaultDirAuth = "rwx"
  Mkdir root &/ "private"
  Print Stat(root &/ "private").Auth
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
