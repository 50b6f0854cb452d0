' Every part of a pattern, and the named formats.
Public Sub Main()
  Dim pattern As String
  Dim x As Float
  Dim named As Integer
  For Each pattern In ["#", "+0", "-##0.0#", "(0.00)", ",#######", ",000000", ".0", ".#", "0.0%", "$#.##", "0.0E+00", "00.#e#", "0E0", "\\# 0 \\%"]
    For Each x In [0.0, 0.5, -1 / 128, 12.5, -1234.5625, 999999.96875]
      Print "["; Format(x, pattern); "]";
    Next
    Print
  Next
  For named = gb.Standard To gb.International
    Print Format(-1234.5625, named); "|"; Format(1 / 3, named); "|"; Format(2 ^ 40, named)
  Next
  Print Format(7);; Format(7, "");; Format(True, "0");; Format("12", "0.0");; Format(+Inf, "0.0")
  Try Print Format(1, "abc")
  Report()
  Try Print Format(1, "0.0E")
  Report()
  Try Print Format(1, gb.LongDate)
  Report()
  Try Print Format(1, 99)
  Report()
  Try Print Format(Null, "0")
  Report()
  Print CStr(CSingle(0.1));; Str(CSingle(0.1));; 2 ^ 53;; 2 ^ -20;; 1 / 30;; 9999999999.0 + 0.5;; -Inf
  Print Hex(-1, 2);; Hex(4095, 2);; Hex(CShort(-1));; Oct(-1);; Bin(5, 8);; Hex("12");; Hex(0)
  Try Print Hex(1, 17)
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
