Class Shape
  Public Struct Point
    x As Integer
  End Struct

  Public Function Clone() As Shape
  End

  Public Sub _call(n As Integer) As Integer
    Return n
  End
End Class

Class Gauge
  Inherits Shape

  Public Struct Point
    x As Integer
  End Struct

  Property Read Error As Integer Use $error
  Public Pi As Integer = 3
  Public Last As Integer = 3
  Public Shell As String
  Private $level As Integer = 5
  Static Private $total As Float = 1.5

  Extern frexp(x As Float, exponent As Pointer) As Float In "libm:6"
  Extern modf(x As Float, whole As Pointer) As Float In "libm:6"

  Public Function Clone() As Gauge
    Return New Gauge
  End

  Public Sub _call(n As Integer) As Integer
    Return Super(n) + 1
  End

  Public Sub Show()
    Dim child As Process

    Try Print 1 / 0
    If Error Then Print "the keyword"
    Print Pi > 3;; {Pi};; IsNull(Last)
    child = Shell "exit 3" Wait
    Print child.Value
    Print Integer@(VarPtr($level));; frexp(8, VarPtr($level));; $level
    Print modf(2.5, VarPtr($total));; $total
  End
End Class

Sub Begin()
  Print "a sub named Begin"
End

Public Sub Main()
  Dim g As New Gauge
  Dim done As Integer = 8
  Dim lambda As New Collection

  g.Clone().Show()
  Print g(1)
  Begin
  done /= 2
  lambda!a = done
  (lambda).Add(1, "b")
  [lambda][0].Add(2, "c")
  Print lambda!a;; lambda.Count
End
