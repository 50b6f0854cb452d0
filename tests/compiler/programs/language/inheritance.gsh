Class Base
  Public Label As String = "base"
  Private $secret As Integer = 1
  Static Public Made As Integer
  Property Level As Integer
  Public Sub _new(a As Integer, Optional b As String = "b")
    Print "Base"; a; b;; Label
    Inc Made
  End
  Private Function Level_Read() As Integer
    Return $secret
  End
  Private Sub Level_Write(Value As Integer)
    $secret = Value
  End
  Public Function Who() As String
    Return "base"
  End
End Class

Class Middle
  Inherits Base
  Private $secret As Integer = 100
  Property Level As Integer
  Public Sub _new(c As Integer, Optional d As String = "d")
    Print "Middle"; c; d
  End
  Private Function Level_Read() As Integer
    Return Super.Level + $secret
  End
  Private Sub Level_Write(Value As Integer)
    Super.Level = Value * 2
  End
  Public Function Who() As String
    Return "middle<" & Super.Who()
  End
End Class

Class Leaf
  Inherits Middle
  Public Extra As Integer = 7
  Public Function Who() As String
    Return "leaf<" & Super.Who()
  End
End Class

Class Tally
  Inherits Collection
  Public Sub Count1(key As String)
    If Me.Exist(key) Then Me[key] += 1 Else Me[key] = 1
  End
  Public Sub Clear()
    Print "clearing"; Me.Count
    Super.Clear()
  End
End Class

Class Stack1
  Inherits Integer[]
  Public Function Sum() As Integer
    Dim total As Integer
    For Each n As Integer In Me
      total += n
    Next
    Return total
  End
End Class

Public Sub Main()
  Dim b As Base = New Leaf(1, 2)
  Dim o As Object = New Leaf(1, 2, "x", "y")
  Dim t As New Tally
  Dim c As Collection = t
  Dim s As New Stack1
  b.Level = 4
  Print b.Who();; b.Level;; Base.Made;; Leaf.Made;; o.Extra
  Try Print b.Extra
  Print Error.Code;; Error.Text
  Try o = New Leaf(1)
  Print Error.Code;; Error.Text
  t.Count1("a")
  t.Count1("a")
  Print t["a"];; c Is Tally;; Object.Type(c)
  c.Clear()
  s.Add(3)
  s.Push(4)
  Print s.Sum();; s[1];; s.Count
End
