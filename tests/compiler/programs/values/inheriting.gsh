' Classes that inherit an array class and Collection.
Class Scores
  Inherits Integer[]

  Public Function Total() As Integer
    Dim sum, score As Integer
    For Each score In Me
      sum += score
    Next
    Return sum
  End
End Class

Class Tally
  Inherits Collection

  Public Sub Bump(word As String)
    If Me.Exist(word) Then Me[word] += 1 Else Me[word] = 1
  End
End Class

Public Sub Main()
  Dim s As New Scores
  Dim t As New Tally
  s.Add(3)
  s.Add(4)
  Print s.Total();; s[1];; s Is Array;; s Is Integer[];; Object.Type(s)
  t.Bump("a")
  t.Bump("a")
  Print t["a"];; t.Count;; t Is Collection
End
