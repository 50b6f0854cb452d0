' RegExp and the Match operator.
Use "gb.pcre"

Public Sub Main()
  Dim r As New RegExp
  Print r.Count;; r.Offset
  Try r.Exec("a")
  Report()
  Try r.Compile("")
  Report()
  Try r.Compile("a(")
  Report()
  Print r.Error
  r.Compile("(a)|(b+)(c)?")
  r.Exec("xbb")
  Print r.Count;; r.Text;; r.Offset;; r[1].Offset;; r[2].Text;; r[2].Offset;; r.Subject;; r.Pattern
  Try Print r[3].Text
  Report()
  r.Exec("none")
  Print r.Count;; r.Text
  r = New RegExp("Key: É", "(?<name>\\w++):\\h*\\K(.)", RegExp.UTF8 + RegExp.Caseless)
  Print r.Text;; r[1].Text
  Print "abc" Match "^a.c$";; "ABC" Match "b";; "" Match "a*";; "" Match "";; "a" Not Match "[[:digit:]]"
  Print RegExp.Match("ABC", "b", RegExp.Caseless);; RegExp.Match("ba", "a", RegExp.Anchored);; RegExp.Match("a", "^a", 0, RegExp.NotBOL)
  Print RegExp.Replace("aaa", "a+", "b");; RegExp.Replace("aaa", "a+", "b", RegExp.Greedy)
  Print RegExp.Replace("k=v;x=y;", "(\\w)=(\\w)", "&2&&&1&3");; RegExp.Replace("aab", "^a", "-")
  Try Print RegExp.Match("\xff", "a", RegExp.UTF8)
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
