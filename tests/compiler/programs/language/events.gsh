Class Bell
  Event Ring(times As Integer)
  Event Quiet
  Public Function Pull(times As Integer) As Boolean
    Dim stopped As Boolean
    stopped = Raise Ring(times)
    Raise Quiet
    Return stopped
  End
End Class

Class Listener
  Private $bell As Bell
  Public Sub _new(heard As Bell)
    $bell = heard
    Object.Attach($bell, Me, "Heard")
  End
  Public Sub Heard_Ring(times As Integer)
    Print "listener"; times;; Last = $bell
  End
End Class

Public Sub Door_Ring(times As Integer)
  Print "door"; times;; Object.Type(Last)
  If times > 1 Then Stop Event
End

Public Sub Before_Ring(times As Integer)
  Print "before"; times
  If times = 3 Then Stop Event
End

Public Sub After_Ring(times As Integer)
  Print "after"; times
End

Public Sub Main()
  Dim b As Bell = New Bell As "Door"
  Dim early, late As Observer
  Dim l As Listener
  Print b.Pull(1);; b.Pull(2)
  early = New Observer(b) As "Before"
  late = New Observer(b, True) As "After"
  Print b.Pull(1);; b.Pull(2);; b.Pull(3)
  Print Object.CanRaise(b, "Ring");; Object.CanRaise(b, "Quiet")
  Object.Lock(b)
  Print b.Pull(1);; Object.IsLocked(b)
  Object.Unlock(b)
  early.Detach()
  late.Detach()
  l = New Listener(b)
  b.Pull(5)
  Object.Raise(b, "Ring", [6])
  Object.Detach(b)
  Print b.Pull(7)
End
