' A timer stops with its last reference.
Class Clock
  Private ticker As Timer
  Public Ticks As Integer

  Public Sub _new()
    ticker = New Timer(5) As "Ticker"
  End

  Public Sub Ticker_Timer()
    Inc Ticks
    If Ticks = 2 Then ticker.Stop()
  End
End Class

Private kept As Timer
Private ticks As Integer

Private Sub StartAndForget()
  Dim forgotten As Timer
  forgotten = New Timer(5) As "Forgotten"
End

Private Sub CountInside()
  Dim clocks As New Collection
  Dim one As New Clock
  clocks["a"] = one
  one = Null
  While clocks["a"].Ticks < 2
    Wait 0.01
  Wend
  Print "an object's timer ticks"
End

Public Sub Main()
  StartAndForget()
  CountInside()
  kept = New Timer(5) As "Kept"
End

Public Sub Forgotten_Timer()
  Print "never"
End

Public Sub Kept_Timer()
  Inc ticks
  Print ticks
  If ticks = 2 Then kept = Null
End
