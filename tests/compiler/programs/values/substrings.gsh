' Lengths that are negative, zero or past the end.
Public Sub Main()
  Dim n As Integer
  Dim s As String
  For Each n In [-9, -2, -1, 0, 1, 2, 9]
    Print n; ": "; Left("abcde", n); "|"; Right("abcde", n); "|"; Mid("abcde", 2, n); "|"; Asc("abcde", n)
    Print String.Left("añb€c", n); "|"; String.Right("añb€c", n); "|"; String.Mid("añb€c", 2, n)
    Print String.Pos("añb€c", n);; String.Index("añb€c", n);; String.Code("añb€c", n)
    Print InStr("abcabc", "bc", n);; RInStr("abcabc", "bc", n);; String.InStr("é-é-é", "é", n)
  Next
  Print Left("abc"); Right("abc"); Mid("abc", 4); Mid("abc", "2")
  Print "<"; Trim(" \t\x01a b\n"); "><"; LTrim(" a "); "><"; RTrim(" a "); "><"; Trim("\xc2\xa0"); ">"
  Print String(2, "ab"); Space(2); String(-1, ""); "|"
  Try Print Mid("abc", 0)
  Report()
  Try Print String.Mid("abc", 0)
  Report()
  Try Print Space(-1)
  Report()
  Try Print Chr(256)
  Report()
  Try Print Len(n)
  Report()
  Try Print Space(2.5)
  Report()
  Try Print InStr("a1", 1)
  Report()
  s = "abcde"
  Mid(s, 2, 0) = "+"
  Mid(s, 5) = "!"
  Mid(s, 20, 1) = "?"
  Print s
  Print InStr("aXbx", "X", 3, gb.IgnoreCase);; RInStr("aXYb", "xy", 0, gb.IgnoreCase)
  Print Replace("aXYbxy", "xy", "$&", gb.IgnoreCase);; Replace("aaa", "aa", "b");; Replace("abc", "", "x")
  Print Subst("&1 &&1 &0 &{2} &{12}|&a &3|&12 &", "one", 2.5)
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
