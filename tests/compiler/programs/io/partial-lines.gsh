' A handler that has begun a line or a word waits for the rest of it.
Public Sub Main()
  Dim child As Process
  child = Shell "printf 'a\\nb'; sleep 0.1; echo c; printf d" For Read As "Lines"
  child.Wait()
  child = Shell "printf ab; sleep 0.1; printf 'cd '" For Read As "Words"
  child.Wait()
End

Public Sub Lines_Read()
  For Each row As String In Last.Lines
    Print row
  Next
End

Public Sub Words_Read()
  Dim word As String
  Input #Last, word
  Print word
End
