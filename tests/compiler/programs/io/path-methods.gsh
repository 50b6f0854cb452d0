Public Sub Main()
  Dim path As String
  For Each path In ["", "/", "/a", "a.", "a//b.c.d", "a/b/", "./a", "../.a/b", "a/..", "~/x"]
    Print Quote(path);; File.IsHidden(path);; File.IsRelative(path);; File.Dir(path); "|";
    Print File.SetDir(path, "/d/"); "|"; File.SetDir(path, ""); "|"; File.SetName(path, "n.e"); "|";
    Print File.SetExt(path, ".e"); "|"; File.SetExt(path, ""); "|"; File.SetBaseName(path, "b")
  Next
End
