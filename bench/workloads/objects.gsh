' Objects, properties and sorting, as in a ranking.
Class Player
  Public Name As String
  Property Read Score As Integer
  Private $points As New Integer[]

  Public Sub _new(given As String)
    Name = given
  End

  Public Sub Award(points As Integer)
    $points.Add(points)
  End

  Private Function Score_Read() As Integer
    Dim total As Integer
    For Each points As Integer In $points
      total += points
    Next
    Return total
  End

  Public Function _compare(other As Player) As Integer
    Dim difference As Integer = other.Score - Me.Score
    If difference Then Return Sgn(difference)
    Return Comp(Name, other.Name)
  End
End Class

Public Sub Main()
  Dim players As New Player[]
  Dim one As Player
  Dim seed As Long = 1
  For i As Integer = 1 To 150000
    one = New Player("player" & i)
    For game As Integer = 1 To 4
      seed = (seed * 48271) Mod 2147483647
      one.Award(seed Mod 1000)
    Next
    players.Add(one)
  Next
  players.Sort()
  Print players[0].Name;; players[0].Score;; players[75000].Name
End
