' Sets heed case, a space matches any run of blanks, and * takes as little as it can.
Public Sub Main()
  Dim text, pattern As String
  For Each pattern In ["", "*", "a?", "[a-c]*", "[^a]*", "[]x]*", "a b", "{a,ab}*b", "{,a}b", "a\\*", "*a*b"]
    Print pattern; ": ";
    For Each text In ["", "ab", "Ab", "b", "]", "-", "a \t b", "a*", "abab"]
      Print IIf(text Like pattern, "Y", "n");
    Next
    Print
  Next
  Show(Scan("a  b c d", "* * *"))
  Show(Scan("key=a=b", "*=*"))
  Show(Scan("abc", "x*"))
  Show(Scan("", "*"))
  Show(Scan("ab", "**"))
  Try Print "a" Like "{a"
  Report()
  Try Print "a" Like "\\"
  Report()
  Try Print "a" Like "[ab"
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End

Sub Show(items As Variant[])
  Dim item As Variant
  For Each item In items
    Print "<"; item; ">";
  Next
  Print
End
