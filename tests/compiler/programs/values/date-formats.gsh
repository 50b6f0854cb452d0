' Every field, for a date and for a time alone.
Public Sub Main()
  Dim d As Date
  Dim named As Integer
  For Each d In [Date(2021, 3, 4, 0, 6, 7, 80), Date(1938, 12, 25, 12, 0, 0), Date(-44, 3, 15), Time(13, 2, 3)]
    Print Format(d, "d dd ddd dddd|m mm mmm mmmm|y yy yyyy|h hh n nn s ss|u uu uuu|tt")
    Print Format(d, "h:nn AM/PM");; Format(d, "dd/mm/yy hh am/pm");; Format(d, "\\d\\a\\y: /d");; CStr(d);; d
    For named = gb.GeneralDate To gb.ShortTime
      Print Format(d, named); "|";
    Next
    Print Format(d)
  Next
  Print CDate(0);; CDate(1);; CDate(60);; CFloat(Date(1970, 1, 1, 6, 0, 0));; CStr(CDate(0)) = ""
  Print CDate("1/2/30");; CDate("1/2/31");; CDate("1/2/05");; CDate("7:08");; CStr(CDate("1/2/2020 3:4:5.6 UTC+5:30"))
  Try Print CDate("2020-01-02")
  Report()
  Try Print CDate("2/30/2020")
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
