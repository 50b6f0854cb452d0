Library "libc:6"

Public Struct Moment
  Seconds As Integer
  Minutes As Integer
  Hours As Integer
  DayOfMonth As Integer
  Months As Integer
  Years As Integer
  Others[3] As Integer
  Offset As Long
  Zone As Pointer
End Struct

Extern strlen(text As String) As Integer
Extern strchr(text As String, code As Integer) As String
Extern getenv(name As String) As String
Extern puts(text As String) As Integer
Extern labs(value As Long) As Long
Extern Truth(value As Integer) As Boolean Exec "abs"
Extern toupper(code As Byte) As Byte
Extern memset(bytes As Byte[], value As Integer, size As Long) As Pointer
Extern gmtime(stamp As Long[]) As Moment
Extern gmtime_r(stamp As Long[], result As Moment) As Pointer
Extern timegm(when As Moment) As Long
Extern qsort(items As Integer[], count As Long, size As Long, order As Pointer)
Extern CloseDescriptor(fd As Integer) As Integer Exec "close"
Extern hypot(x As Float, y As Float) As Float In "libm:6"
Extern sqrtf(x As Single) As Single In "libm:6"
Extern NoSymbol()
Extern NoLibrary() In "libnothing:3"

Public Sub Main()
  Dim bytes As New Byte[4]
  Dim items As Integer[] = [3, 9, 1]
  Dim when As Moment
  Print strlen("héllo");; strchr("key=value", Asc("="));; Quote(getenv("NO_SUCH_NAME"))
  Env["FOR_C"] = "seen"
  Print getenv("FOR_C");; labs(-9007199254740993);; Truth(256);; Truth(0);; toupper(97)
  Print hypot(3, 4);; sqrtf(2.25)
  Print "before ";
  puts("C")
  memset(bytes, 7, 2)
  Print bytes[1];; bytes[2]
  when = gmtime([CLong(86400 * 40)])
  Print when.Months;; when.DayOfMonth;; when.Others[1]
  when = New Moment
  gmtime_r([CLong(86400 * 365)], when)
  Print when.Years;; when.Others[0]
  when.Hours = 1
  Print timegm(when)
  qsort(items, 3, 4, Descending)
  Print items[0]; items[1]; items[2]
  Print CloseDescriptor(-1);; System.Error
  Try NoSymbol()
  Report("missing symbol")
  Try NoLibrary()
  Report("missing library")
  Print System.GetExternSymbol("libc:6", "puts") <> 0;; System.GetExternSymbol("libc:6", "none") = 0
End

Sub Descending(a As Pointer, b As Pointer) As Integer
  Return Integer@(b) - Integer@(a)
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
