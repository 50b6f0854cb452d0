Class Noisy
  Public Name As String
  Public Child As Noisy
  Public Sub _new(given As String)
    Name = given
  End
  Public Sub _free()
    Print "free "; Name
  End
End Class

Class Louder
  Inherits Noisy
  Public Sub _free()
    Print "louder "; Me.Name
  End
End Class

Private $kept As Noisy

Private Function Make(name As String) As Noisy
  Dim scrap As New Noisy("scrap of " & name)
  Dim made As New Noisy(name)
  Return made
End

Private Sub Show(a As Noisy, b As Noisy)
  Print a.Name;; b.Name
End

Private Sub Locals(first As Noisy, second As Noisy)
  Dim third, fourth As Noisy
  fourth = New Noisy("fourth")
  third = New Noisy("third")
End

Public Sub Main()
  Dim a As New Noisy("a")
  Dim b As Noisy = a
  Dim list As New Noisy[]
  Dim table As New Collection
  a = Null
  Print "one is left"
  b = New Noisy("b")
  b.Child = New Noisy("child")
  b = Null
  Show(Make("x"), Make("y"))
  Locals(Make("first"), Make("second"))
  list.Add(Make("listed"))
  table["k"] = Make("keyed")
  Print "stored"
  list.Clear()
  table.Remove("k")
  With Make("with")
    Print .Name
    Print .Name
  End With
  a = New Louder("heir")
  a = New Noisy("local")
  $kept = New Noisy("kept")
  Print "end"
End
