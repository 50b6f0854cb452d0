Use "gb.args"

' Without arguments, it runs itself with each of these command lines.
Private Sub TryAll()
  Dim words, printed As String
  Dim runner As String = If(Class.IsLoaded("sharedmem"), "gsh", "gbs3")
  For Each words In ["a b", "-h", "-V", "-z -h", "-vo x y", "a --out x b --verbose", "-n +4 --factor 2.5e1", "-- -v a", "- a", "-o - a", "-o '' a", "-v -v", "-o a -o b", "-o a --out b", "-ov x", "--out", "-o -- a", "-z", "--zz a", "--verbose=1", "quietly -o"]
    Shell runner & " " & Shell$(Application.Path &/ "args.gsh") & " " & words & " 2>&1; echo status $?" To printed
    Print "> "; words
    Print printed;
  Next
End

Public Sub Main()
  Dim values As New Variant[]
  If Args.Count = 1 Then
    TryAll()
    Return
  Endif
  Args.Abort = Args[1] <> "quietly"
  Args.Begin(If(Args.Abort, "", "Usage: args [options]"))
  values.Add(Args.Has("v", "verbose", "Say more"))
  values.Add(Args.Get("o", "out", "Where to write", "FILE", "default"))
  values.Add(Args.GetInteger("n", "", "How many", "A_NAME_THAT_IS_TOO_LONG_FOR_ITS_COLUMN", 3))
  values.Add(Args.GetFloat("", "factor", "By how much", "", 1.5))
  values.Add(Args.Has("q", "quiet"))
  values.Add(Args.End().Join("|"))
  Print values[0];; values[1];; values[2];; values[3];; values[4];; values[5]
Catch
  Print "caught: "; Error.Text
  Print Args.HelpText()
End
