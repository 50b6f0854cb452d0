Private Function Search(wanted As Integer) As String
  For i As Integer = 1 To 3
    For j As Integer = 1 To 3
      If i * j = wanted Then Goto Found
    Next
  Next
  Return "none"
Found:
  Return i & "x" & j
End

Private Function Nested() As Integer
  Dim total As Integer
  For i As Integer = 1 To 3
    GoSub Outer
  Next
  Return total
Outer:
  For k As Integer = 1 To 2
    GoSub Inner
  Next
  Return
Inner:
  total += i * k
  If total > 14 Then Return -total
  Return
End

Private Sub Guarded(fail As Boolean)
  If Not fail Then Goto Tidy
  GoSub Risky
Tidy:
  Print "tidy"
  Return
Risky:
  Error.Raise("risk")
Catch
  Print "caught "; Error.Text;; Error
End

Private Sub Swallow()
  Error.Raise("lost")
Finally
  Print "finally alone"
End

Private Sub Twice()
  Error.Raise("first")
Catch
  Error.Raise("second after " & Error.Text)
End

Private Function Counter() As Integer
  Static calls As Integer = 10
  Inc calls
  Return calls
End

Public Sub Main()
  Print Search(6);; Search(7);; Nested()
  Guarded(False)
  Guarded(True)
  Swallow()
  Try Twice()
  Print Error.Text
  Print Counter();; Counter()
  For n As Integer = -1 To 2
    On n GoSub Zero, One
    Print "."; 
  Next
  Print
  n = 0
  While True
    Inc n
    If n = 2 Then Goto Skip
    Select Case n
      Case 4
        Exit
      Case 3
        Continue
    End Select
    Print n;;
Skip:
  Wend
  Print
  Return
Zero:
  Print "zero";
  Return
One:
  Print "one";
  Return
End
