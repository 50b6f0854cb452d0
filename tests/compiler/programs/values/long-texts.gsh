' Texts and lists that are long enough for the quick paths.
Public Sub Main()
  Dim text, row As String
  Dim i, found, pairs As Integer
  Dim names As New String[]
  Dim ranks As New Integer[]
  Randomize 7
  For i = 1 To 20000
    text &= "Row " & i & ":"
    For found = 1 To i Mod 3
      text &= found & ","
    Next
    If Right(text) = "," Then text = Left(text, -1)
    If text Ends "1,2" Then Inc pairs
    text &= "\n"
  Next
  Print Len(text);; pairs;; Quote(Right(text, 40));; Quote(Mid(text, 5000, 20))

  found = 0
  i = 0
  Do
    i = InStr(text, "ROW 19", i + 1, gb.IgnoreCase)
    If i = 0 Then Break
    Inc found
  Loop
  Print found

  For i = 1 To 500
    names.Add(Choose(Rand(1, 4), "img", "IMG", "img_", "Ímg") & Rand(120))
    ranks.Add(i)
  Next
  For Each i In [gb.Binary, gb.Descent, gb.IgnoreCase, gb.IgnoreCase + gb.Descent, gb.Natural]
    Print names.Copy().Sort(i).Copy(240, 8).Join(" ")
  Next
  Print ranks.SortUsing(names)[0];; ranks[250];; ranks.Last

  For i = 1 To 400
    row = names[0]
    names.Remove(0)
    If i Mod 4 = 0 Then names.Add(row, 3)
  Next
  Print names.Count;; names.Copy(0, 6).Join(" ")
End
