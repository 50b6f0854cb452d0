Private $kept As String

Private Function Spoil() As String
  $kept = "spoilt"
  Return "!"
End

Public Sub Main()
  Dim text, other As String
  Dim loose As Variant = 1
  Dim n As Integer = 4
  Dim i, total As Integer
  For i = 1 To 3000
    text = text & "item " & i & ";"
    If i Mod 7 = 0 Then text = Left(text, i) & "#" & Mid(text, i + 2)
    If i Mod 11 = 0 Then text = i & text
    If i Mod 500 = 0 Then other = text
    If text Begins "11" Then Inc total
    total += Asc(text[i]) + Len(text[i, 3]) + Len(text[i, -3]) Mod 5
  Next
  Print total;; Len(text);; Len(other);; Left(text, 30);; Right(other, 12)
  loose = loose & True & Null & 2.5
  n = n & "2"
  Print loose;; n + 1
  $kept = "old"
  $kept = $kept & Spoil()
  other = "a"
  other = other & other & Len(other)
  Print $kept;; other
  Try other = other[-1]
  Print Error.Text
End
