Class Node
  Public Next As Node
  Public Step As Integer
  Public End As Integer
  label As String = "bare"
  Public Sub Print()
    Print label;; Me.Step
  End
End Class

count As Integer = 3

Public Function Triple(n As Integer) As Integer
  Return 3 * n
End

Private Sub Done()
  Print "done"
End

Private Sub Move(x As Integer, y As Integer)
  Print "move"; x; y
End

Private Sub End(text As String)
  Print text
End

Public Sub Main()
  Dim n As New Node
  n.Next = n
  n.Next.Step = 2
  n.Print
  Done()
  Move(1, 2)
  End("end")
  If count Then Goto Done
  Print "skipped"
Done:
  Print Eval("MMain.Triple(2)");; Class.Load("MMain").Exist("triple")
End
