Use "gb.signal"

Private $caught As Integer

Private Sub Expect(count As Integer)
  While $caught < count
    Wait 0.005
  Wend
End

Public Sub Main()
  Print Signal.SIGHUP;; Signal.SIGTERM;; Signal.SIGUSR2;; Signal.SIGIOT;; Signal.SIGPOLL;; Signal.SIGWINCH
  Signal[Signal.SIGUSR1].Catch()
  Signal[Signal.SIGTERM].Catch()
  Signal[Signal.SIGINT].Catch()
  Signal[Signal.SIGHUP].Ignore()

  Signal.Send(Application.Handle, Signal.SIGUSR1)
  Print "only an event loop runs the handler"
  Expect(1)
  Signal[Signal.SIGHUP].Send(Application.Handle)
  Signal[Signal.SIGTERM].Send(Application.Handle)
  Expect(2)
  Signal[Signal.SIGINT].Send(Application.Handle)
  Expect(3)
  Signal[Signal.SIGTERM].Reset()
  Signal[Signal.SIGINT].Reset()
  Try Signal[Signal.SIGKILL].Catch()
  Print Error.Text
  Try Signal[99].Catch()
  Print Error.Text
  Try Signal.Send(2147483647, Signal.SIGUSR1)
  Print Error.Text
  ' The program goes on for as long as it catches a signal.
  Signal[Signal.SIGUSR1].Send(Application.Handle)
End

Public Sub Application_Signal(number As Integer)
  Print "caught "; number
  Inc $caught
  If $caught = 4 Then Signal[Signal.SIGUSR1].Reset()
End
