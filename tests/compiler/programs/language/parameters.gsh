Class Splitter
  Public Sub Halve(n As Integer, ByRef low As Integer, ByRef high As Float)
    low = n \ 2
    high = n / 2
  End
End Class

Private Sub Show(a As Integer, Optional b As Integer = 7, c As String = "c")
  Print a; b; c;; IsMissing(b);; IsMissing(c)
End

Private Sub Forward(label As String, ...)
  Print label;; Param.Count;; Param.All.Count
  For Each v As Variant In Param
    Print TypeOf(v);;
  Next
  Show(...)
End

Private Sub Exchange(ByRef a As String, ByRef b As String)
  Swap a, b
End

Private Sub Unused((ignored) As Integer)
End

Private Sub Deeper(n As Integer)
  Deeper(n + 1)
End

Private Function Depth(n As Integer) As Integer
  If n = 0 Then Return 0
  Return Depth(n - 1) + 1
End

Public Sub Main()
  Dim words As String[] = ["x", "y"]
  Dim s As New Splitter
  Dim o As Object = s
  Dim low As Integer
  Dim high As Variant = 0
  Show(1)
  Show(1, , "z")
  Forward("f", 1, 2.0)
  Exchange(ByRef words[0], ByRef words[1])
  Print words.Join()
  s.Halve(7, ByRef low, ByRef high)
  Print low;; high
  o.Halve(9, ByRef low, high)
  Print low;; high
  Try low = Unused(1)
  Print Error.Code;; Error.Text
  Try Unused(1, 2)
  Print Error.Code;; Error.Text
  Try Unused()
  Print Error.Code;; Error.Text
  Try Unused("a")
  Print Error.Code;; Error.Text
  Try Deeper(0)
  Print Error.Code;; Error.Text
  Print Depth(10000)
End
