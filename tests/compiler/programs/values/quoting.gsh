' Escapes, with input that is cut short or malformed.
Public Sub Main()
  Dim s As String
  Print Quote("a\"b\\c\n\r\t\x00\x1b é")
  Print Unquote("\"a\\tb\\x41\\q\"");; Unquote("a\\");; Unquote("a\\x4");; Unquote("\"")
  Print Shell$("");; Shell$("it's")
  Print Html("<a href=\"x\">'&\xc2\xa0")
  Print Url("a b*+~,$!/é");; FromUrl("a+b%41%4");; Asc(FromUrl("%z1"))
  For Each s In ["", "f", "fo", "foo", "\xff\xfe"]
    Print Base64(s);; UnBase64(Base64(s)) = s
  Next
  Print FromBase64("Zm9v\nYmE=ignored");; UnBase64("Zm9vY")
  Print Swap$("abc");; Swap$("abc", gb.LittleEndian);; Swap$("abc", gb.BigEndian)
  Print Base64(MkBool(True) & MkByte(2) & MkShort(-2) & MkInt(258) & MkLong(-2) & MkPointer(7))
  Print Base64(MkSingle(1.5) & MkFloat(1.5) & MkDate(Date(2020, 1, 2, 3, 4, 5)))
  For Each s In ["", "a", "Z", "f0", "7", " ", "\t", "\n", "\x00", "_", "\x7f", "é"]
    Print IsAscii(s);; IsLetter(s);; IsAlnum(s);; IsLower(s);; IsUpper(s);; IsDigit(s);;
    Print IsHexa(s);; IsSpace(s);; IsBlank(s);; IsPunct(s)
  Next
End
