Class Job
  Public Const Kind As String = "job"

  Static Public Sub Describe()
    Print "any job"
  End

  Public Sub Follow(other As Object)
  End

  Public Sub Finish()
    Print "finished"
  End

  Public Sub Show()
    Print Kind;; Me.Kind
    Me.Describe()
  End
End Class

Class Backup
  Inherits Job

  Public Const Kind As String = "backup"

  Static Public Sub Describe()
    Print "a backup"
  End

  Public Sub Follow(other As Job)
    Print "after a "; other.Kind
  End

  Private Sub Finish(times As Integer)
    Print times
  End

  Public Sub Run()
    Finish(2)
    Me.Finish()
  End
End Class

Public Sub Main()
  Dim b As New Backup
  Dim j As Job = b

  j.Show()
  j.Follow(b)
  b.Run()
  Print Job.Kind
End
