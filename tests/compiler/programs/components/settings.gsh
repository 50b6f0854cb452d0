Use "gb.settings"

Private Sub Describe(value As Variant)
  Print TypeOf(value);; Settings.ToString(value);
  If TypeOf(value) = gb.Object Then Print " "; Object.Type(value);
  Print
End

Private Sub ChangeAndDrop(path As String)
  Dim mine As New Settings(path)
  mine["kept"] = "without Save"
End

Public Sub Main()
  Dim path As String = Temp("settings")
  Dim s As New Settings(path, "A title")
  Dim key As String

  Print s["missing", "default"];; IsNull(s["missing"]);; s.Count;; Exist(path)
  s["top"] = 1
  s["/float"] = 2.5
  s["kinds/text"] = "a \"quote\"\n\té\\"
  s["kinds/yes"] = True
  s["kinds/no"] = False
  s["kinds/whole"] = 3.0
  s["kinds/date"] = Date(2020, 1, 2, 3, 4, 5)
  s["kinds/numbers"] = [1, 2]
  s["kinds/texts"] = ["a", "b,c"]
  s["kinds/mixed"] = [1, "x", Null, [2.5]]
  s["kinds/table"] = ["a": 1, "b": ["x"]]
  s["kinds/empty"] = ""
  s["a/b/c"] = 1
  s["a/x"] = 2
  s["A/two words"] = 3
  s.Save
  Print File.Load(path);

  s = New Settings(path)
  Print s.Count;; s.Keys.Count;; s.Keys.All.Join();; s.Keys["a"]["b"].All.Join();; s.Keys["none"].Count
  For Each key In s.Keys["kinds"]
    Print key; ": ";
    Describe(s["kinds" &/ key])
  Next
  Print s.Exist("a");; s.Exist("a/x");; s.Exist("top");; s.Keys.Exist("a");; s.Keys["a"].Exist("x")
  s["top"] = Null
  Print s.Exist("top")
  s.Reload
  Print s["top"]
  s.Clear("a")
  Print s["a/x"]; "|"; s["a/b/c"]
  s.Clear("a", True)
  Print s["a/b/c"]; "|"; s["top"]
  s.Clear()
  Print s.Count
  s.Save

  For Each key In ["word", "/usr/bin", "+5", "-5", "007", "1e3", " true", "FALSE", "null", "[1 , 2]", "[True]", "[[1],[2]]", "[\"a\",1]", "{\"a\" : 1}", "{}"]
    Print key; " -> ";
    Describe(Settings.FromString(key))
  Next
  For Each key In ["\"open", "{a:1}"]
    Try Settings.FromString(key)
    Print Error.Text
  Next
  Try Settings.ToString(s)
  Print Error.Text

  File.Save(path, "; remark\n[web]\n  port = 80 \n# remark\nhost=example\n")
  s = New Settings(path)
  Print s["web/port"] + 1;; s["web/host"];; s.Count
  ChangeAndDrop(path)
  Print File.Load(path);
  Print File.Name(Settings.Path);; File.Name(Settings.DefaultDir)
End
