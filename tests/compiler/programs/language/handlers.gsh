Class Sender
  Event Ping(count As Integer, text As String)
  Property Write Level As Integer
  Private Sub Level_Write(Value As Integer)
  End
End Class

Public Sub Few_Ping(count As Integer)
End

Public Sub Many_Ping(count As Integer, text As String, more As Integer)
End

Public Sub Wrong_Ping(count As String, text As String)
End

Public Sub Main()
  Dim s As New Sender
  Try Print s.Level
  Print Error.Code;; Error.Text
  For Each name As String In ["Few", "Many", "Wrong"]
    Try Object.Attach(s, Me, name)
    Print Error.Code;; Error.Text
  Next
End
