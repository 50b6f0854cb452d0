' Key, Default, order and case.
Public Sub Main()
  Dim c As New Collection
  Dim loose As New Collection(gb.IgnoreCase)
  Dim v As Variant
  c["b"] = 1
  c["10"] = 2
  c.Add(3, "a")
  c["b"] = 4
  Print c.Keys.Join();; c.First;; c.Last;; c.Length;; c.Empty
  Print c["10"];; c.Key;; c["none"];; "<"; c.Key; ">"
  c.Remove("a")
  c.Remove("none")
  c["b"] = ""
  Print c.First;; c.Last;; c.Exist("b");; c.Exist("")
  c["b"] = 5
  c["c"] = 6
  For Each v In c
    Print c.Key; "="; v;;
    c["c"] = 7
  Next
  Print
  v = c.Copy()
  c.Clear()
  Print v.Count;; c.Count;; c.Exist("c")
  c.Default = 0
  c["hits"] += 2
  Print c["hits"];; c["misses"];; c.Count
  loose["Ab"] = 1
  loose["aB"] = 2
  Print loose.Keys.Join();; loose["AB"];; loose.Key
  Try c[""] = 1
  Report()
  Try c.Remove("")
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
