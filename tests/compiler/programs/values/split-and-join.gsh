' Every way of escaping a separator.
Public Sub Main()
  Show(Split(",a,,b,"))
  Show(Split("a b;c", "; ", "", True))
  Show(Split("a,\"b,\"\"c\"\"\",d", ",", "\""))
  Show(Split("a,\"b,\"\"c\"\"\",d", ",", "\"", False, True))
  Show(Split("f(a,b),(c))d),(open", ",", "()"))
  Show(Split("a\\,b,c\\\\,d\\", ",", "\\,"))
  Show(Split("\"\",a", ",", "\"", True))
  Show(Split(12345, "3"))
  Print ["a", "", "b\"c"].Join(";", "\"");; ["a,b", "c"].Join(",", "\\,");; ["a)", "b"].Join("", "()")
  Print ["a", "b"].Join()
End

Sub Show(items As Variant[])
  Dim item As Variant
  For Each item In items
    Print "<"; item; ">";
  Next
  Print
End
