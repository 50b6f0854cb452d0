' Every period, forwards and back.
Public Sub Main()
  Dim start As Date = Date(2020, 2, 29, 10, 30, 0)
  Dim period, day As Integer
  For period = gb.Millisecond To gb.Year
    Print CStr(DateAdd(start, period, 13));; CStr(DateAdd(start, period, -13));;
    Print DateDiff(start, Date(2020, 3, 10, 9, 0, 0), period);; DateDiff(start, Date(2020, 2, 10), period)
  Next
  For day = 1 To 8
    Print Week(Date(2021, 1, day), gb.Monday); Week(Date(2021, 1, day), gb.Sunday, True); Week(Date(2019, 1, day));;
  Next
  Print
  Print Date(start);; Time(start);; WeekDay(start);; Year(Time(1, 2, 3));; DateAdd(Time(23, 0, 0), gb.Hour, 2)
  Print DateDiff(Date(2019, 12, 31), Date(2020, 1, 1), gb.Quarter);; Date(2020, 1, 1, 0, 0, 0, 5000)
  Try Print Date(2021, 2, 29)
  Report()
  Try Print Time(24, 0, 0)
  Report()
  Try Print Date(2021, 2)
  Report()
  Try Print DateAdd(start, 99, 1)
  Report()
  Try Print DateAdd(start, gb.Year, 9000)
  Report()
  Try Print DateAdd(start, gb.Day, -9000000)
  Report()
  Try Print DateDiff(start, Date(2021, 1, 1), gb.Millisecond)
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
