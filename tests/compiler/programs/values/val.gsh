' What Val reads, and the stricter conversions.
Public Sub Main()
  Dim s As String
  For Each s In ["", " 12 ", "+3", "1 000", "1 000.5", "12 34", "1,000", ".", "5.", "1e3", "1e", "1e400", "3000000000", "9223372036854775808", "&HFF", "&H8000", "&H8000&", "&O17", "%101", "-&HFFFFFFFF", "TRUE", "1:2", "3/4/2021 5:06", "13/1/2021", "12abc"]
    Print s; " -> "; Val(s);; TypeOf(Val(s));; IsInteger(s);; IsLong(s);; IsNumber(s);; IsDate(s);; IsBoolean(s)
  Next
  Print CInt(" 12");; CLong("-9223372036854775808");; CFloat("-.5e1");; CInt("-0")
  Try Print CInt("12 ")
  Report()
  Try Print CInt("&HFF")
  Report()
  Try Print CLong("9223372036854775808")
  Report()
  Try Print CFloat("1 000")
  Report()
  Print TypeOf(Null);; TypeOf(Collection);; TypeOf([1]);; SizeOf(gb.Short);; SizeOf(gb.Variant);; SizeOf(gb.Object)
  Print Choose(2, "a", 2.5);; IsNull(Choose(0, 1));; IsNull(Choose(3, 1))
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
