Class Size
  Public Area As Float
  Public Sub _new(given As Float)
    Area = given
  End
  Public Function _compare(other As Size) As Integer
    Return Sgn(Area - other.Area)
  End
End Class

Class Plain
End Class

Class Settings
  Create Static
  Public Title As String = "first"
End Class

Public Sub Main()
  Dim a As New Size(1), b As New Size(1), c As New Size(2)
  Dim none As Size
  Dim held As Variant = b
  Dim p As New Plain, q As New Plain
  Dim only As Settings = Settings
  Print a = b;; a = c;; a <> b;; a = held;; a = none;; p = q;; p = p;; [1] = [1]
  Try Print p = a
  Print Error.Text
  Try Print a < c
  Print Error.Text
  Select a
    Case c
      Print "larger"
    Case b
      Print "same"
  End Select
  Settings.Title = "second"
  Print only.Title
End
