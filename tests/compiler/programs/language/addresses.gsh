Library "libc:6"
Extern frexp(x As Float, exponent As Pointer) As Float In "libm:6"
Extern strlen(text As String) As Long
Extern memset(target As Pointer, value As Integer, size As Long) As Pointer

Private Function Filled() As Short
  Dim n As Short
  memset(VarPtr(n), 1, 2)
  Return n
End

Public Sub Main()
  Dim exponent As Integer
  Dim text As String = "abc"
  Dim f As Float = 2.5
  Print frexp(48, VarPtr(exponent));; exponent
  Inc exponent
  Print Integer@(VarPtr(exponent));; Float@(VarPtr(f));; strlen(text);; Filled()
End
