Class Squares
  Inherits Task
  Public Count As Integer

  Public Function Main() As Variant
    Dim all As New Integer[]
    Dim i As Integer
    For i = 1 To Count
      all.Add(i * i)
    Next
    Print "counted "; Count;; Application.Task
    Error "a remark"
    Count = 0
    Return all
  End
End Class

Private printed As String
Private remarks As String

Public Sub Main()
  Dim job As Squares
  job = New Squares As "Job"
  job.Count = 4
  job.Wait()
  Print job.Running;; job.Handle > 0;; job.Value[3];; job.Count;; Application.Task
End

Public Sub Job_Read(data As String)
  printed &= data
End

Public Sub Job_Error(data As String)
  remarks &= data
End

Public Sub Job_Kill()
  Print Quote(printed);; Quote(remarks)
End
