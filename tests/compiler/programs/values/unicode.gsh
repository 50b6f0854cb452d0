' The class String, and character sets.
Public Sub Main()
  Print String.UCase("straße ÿ ж");; String.LCase("ÉCOLE Σ");; String.UCaseFirst("élan vital")
  Print UCase("élan");; LCase("ÉLAN");; String.Len("😀é");; Len("😀é")
  Print String.Len("\x80a");; String.Len("\xc3a");; String.Code("\xff");; String.Code("😀")
  Print String.Chr(8364);; Len(String.Chr(0));; Len(String.Chr(-1));; Len(String.Chr(&H7FFFFFF))
  Print String.IsValid("é");; String.IsValid("\xc3");; String.IsValid("\xc0\x80");; String.IsValid("\xed\xa0\x80")
  Print String.RInStr("é-é-é", "É", 0, gb.IgnoreCase);; String.Byte("€€", 2)
  Print String.Comp("É", "é");; String.Comp("É", "é", gb.IgnoreCase);; Comp("É", "é", gb.IgnoreCase)
  Print Url(Conv("é€", "UTF-8", "ISO-8859-15"));; Conv("\xe9", "LATIN1", "UTF-8")
  Print Base64(Conv("日本", "UTF-8", "SHIFT_JIS"));; Len(Conv(String(50000, "é"), "UTF-8", "UTF-32LE"))
  Print SConv("é"); DConv("é"); Tr("é")
  Try Print Conv("é", "UTF-8", "ASCII")
  Report()
  Try Print Conv("\xc3", "UTF-8", "LATIN1")
  Report()
  Try Print Conv("é", "UTF-8", "no such set")
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
