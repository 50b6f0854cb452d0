Sub Total(a As Integer, b As Integer)
  Print a + b
End
Dim names As String[] = ["a"]
Dim {To} As New Collection
Dim text As String = "one "
  "two"
Total (4, 5)
names [0] = "z"
names .Add("b")
{To}!"a b" = 1
{To}!"a b" *= 7
For i As Integer = 1 To
    2
  Print text;; names.Join();; {To}!"a b"
Next
