Class Process

Enum Low =
  5, High

Public ok? As Boolean = True

Sub Empty?(text As String) As Boolean
  Return Not text
End

Sub {Left}(text As String) As String
  Return "mine"
End

Sub {Print}()
  Print "a sub named Print"
End

Sub Twice(@n As Integer)
  n *= 2
End

Public Sub Main()
  Dim {Next} As New Collection
  Dim names As String[] = ["a"]
  Dim a, b As Integer

  Print Empty?("");; Me.ok?;; High
  Print {Left}("abc");; Left("abc")
  {Print}
  {Next}!a = 1
  {Next}!"two words" = ["x": [1, 2]]
  {Next}!{Step} = 3
  {Next}!a += 1
  Print {Next} ! a;; {Next}!"two words"!"x"[1];; {Next}["Step"]
  With {Next}
    !b = !a + 1
    Print !b
  End With
  names .Add("b")
  names [0] = "z"
  Print names.
    Join();; Not
    True;; -
    1
  For a =
      1 To
      5 Step
      2
    b += a
  Next
  Swap a,
    b
  Twice(@a)
  Select a
    Case 0 To
        20
      Print a
  End Select
  Goto {End}
  Print "skipped"
{End}:
  Goto done?
done? :
  Print names Is
    Collection
End
