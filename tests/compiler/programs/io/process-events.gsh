Private seen As String
Private complaints As String

Public Sub Main()
  Dim child As Process
  child = Shell "seq 3; echo oops >&2; exit 3" For Read As "Job"
  Print child.Blocking
  child.Wait()
  child = Shell "test -t 0 && test -t 1 && : </dev/tty && echo ready && read word && stty size && echo got $word" For Input Output As "Job"
  While Not (seen Ends "\n")
    Wait 0.01
  Wend
  child.Term.Resize(70, 20)
  Print child.IsTerm;; child.Term.Width;; child.Term.H;; child.Term.Echo;; child.Term.FlowControl
  Print #child, "it"
  child.Wait()
  child = Shell "seq 30000 | tail -2" For Read As "Job"
  child.Tag = True
  Print "Main ends"
End

Public Sub Job_Read()
  Dim part As String
  part = Read #Last, -4096
  seen &= part
End

Public Sub Job_Error(text As String)
  complaints &= text
End

Public Sub Job_Kill()
  Print Quote(seen);; Quote(complaints);; Last.State;; Last.Value
  seen = ""
  complaints = ""
  If Last.Tag Then Quit
End
