Private clock As Timer
Private idle As Timer
Private ticks As Integer

Public Sub Main()
  clock = New Timer As "Clock"
  Print clock.Delay;; clock.Enabled;; clock.Ignore
  clock.Trigger()
  Print "triggered"
  Wait
  Try clock.Delay = -1
  Report("negative delay")
  clock.Delay = 5
  clock.Start()
  Sleep 0.02
  Print "no tick in Sleep:";; ticks
  Wait Next
  clock.Stop()
  Wait 0.02
  Print clock.Enabled;; ticks
  idle = New Timer(3600000) As "Clock"
  Print idle.Enabled
  idle.Stop()
  clock.Restart()
  Print "Main ends"
End

Public Sub Clock_Timer()
  Inc ticks
  Print "tick";; ticks;; Last = clock
  If ticks = 2 Or ticks = 4 Then clock.Enabled = False
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
