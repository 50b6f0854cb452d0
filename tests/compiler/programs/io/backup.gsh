' Copies a tree, finds its duplicates with other programs, and removes it.
Private Sub MakeFolders(path As String)
  If IsDir(path) Then Return
  MakeFolders(File.Dir(path))
  Mkdir path
End

Private Sub RemoveTree(path As String)
  For Each name As String In Dir(path)
    If Stat(path &/ name).Type = gb.Directory Then
      RemoveTree(path &/ name)
    Else
      Kill path &/ name
    Endif
  Next
  Rmdir path
End

Public Sub Main()
  Dim source As String = Temp("source")
  Dim target As String = Temp("target")
  Dim name, result As String
  Dim bySum As New Collection
  Dim same As String[]
  Dim sorter As Process
  For Each name In ["a.txt", "docs/it's here.txt", "docs/old/b.log", "docs/été.md"]
    MakeFolders(File.Dir(source &/ name))
    File.Save(source &/ name, String(3000, File.Ext(name)))
  Next
  Link "docs" To source &/ "latest"

  For Each name In RDir(source, "*.{txt,md,log}", gb.File).Sort()
    MakeFolders(File.Dir(target &/ name))
    Copy source &/ name To File.SetExt(target &/ name, "bak")
    Shell "cksum < " & Shell$(source &/ name) To result
    result = Split(result, " ")[0]
    If Not bySum.Exist(result) Then bySum[result] = New String[]
    bySum[result].Add(name)
  Next
  For Each same In bySum
    Print bySum.Key;; same.Join(" = ")
  Next

  sorter = Exec ["sort", "-rn"] For Read Write
  For Each name In RDir(target, "*.bak")
    Print #sorter, Stat(target &/ name).Size;; File.BaseName(name)
  Next
  sorter.CloseInput()
  While Not sorter.Eof
    Print sorter.ReadLine()
  Wend
  sorter.Wait()

  Try Rmdir source
  Print Error.Text
  RemoveTree(source)
  Print Exist(source);; RDir(target).Count
End
