' Sort is stable, and calls _compare on the same pairs as Gambas.
Class Job
  Public Name As String
  Public Rank As Integer

  Public Sub _new(n As String, r As Integer)
    Name = n
    Rank = r
  End

  Public Function _compare(other As Job) As Integer
    Print Name; other.Name; " ";
    Return Sgn(Rank - other.Rank)
  End
End Class

Public Sub Main()
  Dim jobs As New Job[]
  Dim one As Job
  Dim i As Integer
  For i = 0 To 4
    one = New Job(Chr(97 + i), [2, 1, 2, 0, 1][i])
    jobs.Add(one)
  Next
  For Each one In jobs.Sort()
    Print one.Name;
  Next
  Print
  For Each one In jobs.Sort(gb.Descent)
    Print one.Name;
  Next
  Print
  Print jobs.FindByRef(jobs[3]);; jobs.ExistByRef(Null)
End
