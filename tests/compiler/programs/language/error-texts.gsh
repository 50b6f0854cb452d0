Sub Report()
  Print Error.Code;; Error.Text
End

Public Sub Main()
  Dim nothing As Variant
  Dim nobody As Object
  Dim settings As New Collection
  Dim text As Variant = "a"
  Dim small As Byte
  Dim flags As Integer = 6

  Try Print nothing.Count
  Report()
  Try nothing[0] = 1
  Report()
  Try settings["none"]["deeper"].Clear()
  Report()
  Try Print nobody.Count
  Report()
  Try small = text
  Report()
  Try Print CShort(text)
  Report()
  Try Print -Me.Same(settings)
  Report()
  Print flags And text;; flags And settings;; nothing Or flags
End

Public Sub Same(value As Variant) As Variant
  Return value
End
