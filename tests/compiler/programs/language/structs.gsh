Public Struct Point
  X As Integer
  Marks[3] As Short
End Struct

Public Struct Route
  Start As Struct Point
  Stops[2] As Struct Point
  Other As Point
End Struct

Private $home As Struct Route
Private $row[2] As Struct Point
Private $grid[3, 2] As Integer

Public Sub Main()
  Dim r As New Route
  Dim p As New Point
  r.Start.X = 2
  r.Stops[1].Marks[2] = 5
  $row[1].X = 8
  $grid[2, 1] = 6
  Print r.Start.X;; r.Stops[1].Marks[2];; $home.Start.X;; $row[1].X;; $grid[2, 1];; $grid.Count
  Print IsNull(r.Other);; r.Stops.Count
  p.X = 7
  r.Other = p
  p.X = 9
  Print r.Other.X
  Try r.Start = p
  Print Error.Code;; Error.Text
  Try r.Start.Marks[3] = 1
  Print Error.Text
End
