Public Sub Main()
  Dim child As Process
  Dim text As String
  Dim nothing As New String[]
  Try Exec ["no-such-program"] Wait
  Report("missing program")
  Try Exec ["/"] Wait
  Report("run a folder")
  child = Exec nothing
  Print child.State;; child.Id
  Shell "echo $WORD; pwd" With ["WORD=a=b", "PWD=/usr"] To text
  Print Quote(text);; Quote(Env["WORD"])
  Shell "seq 50000; exit 4" To text
  Print Len(text);; Process.LastState;; Process.LastValue
  child = Exec ["cat"] For Read Write
  Print #child, "echoed"
  Print child.ReadLine();; child.State = Process.Running;; child.Handle = child.Id;; child.Blocking
  child.CloseInput()
  child.Wait()
  Print child.State = Process.Stopped;; child.Value
  Try Print #child, "late"
  Report("write after the end")
  child = Shell "echo one; echo two" For Read
  While Not Eof(child)
    Line Input #child, text
    Print text
  Wend
  child.Wait()
  child = Exec ["sleep", "30"]
  child.Wait(0.01)
  Print child.State
  Try text = Read #child, 1
  Report("read without For Read")
  child.Kill()
  child.Wait()
  Print child.State = Process.Crashed;; child.Value;; Process.LastState;; Process.LastValue
  child = Exec ["sleep", "30"]
  child.Signal()
  child.Wait()
  Print child.Value
  System.Shell = "/bin/bash"
  Shell "echo $0" To text
  Print text;
  Flush
  Shell "echo from the child" Wait
  Print "after"
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
