Class Shape
  Public Sides As Integer
  Public Const MOST As Integer = 3
  Property Read Title As String
  Event Changed(amount As Integer)
  Static Public Function Make(n As Integer, Optional label As String) As Float[]
    Return [n, Len(label)]
  End
  Private Function Title_Read() As String
    Return "sides: " & Sides
  End
End Class

Class Plain
End Class

Private Sub Report()
  Print Error.Code;; Error.Text
  Error.Clear()
End

Private Sub Enumerate(o As Object)
  For Each v As Variant In o
  Next
End

Public Sub Main()
  Dim s As Object = Object.New("Shape")
  Dim c As Class = Object.Class(s)
  Dim p As New Plain
  For Each name As String In c.Symbols.Sort()
    With c[name]
      Print name;; .Kind;; .Type;; .Signature;; .ReadOnly;; .Static;; .Hidden
    End With
  Next
  Print c.Name;; c["MOST"].Value;; c.Native;; Object.Is(s, "Shape");; c.Exist("sides");; IsNull(c.Parent)
  Object.SetProperty(s, "Sides", "5")
  Print Object.GetProperty(s, "Title");; Object.Call(Shape, "Make", [2, "abc"])[1]
  s = New("Integer[]", 3)
  Print Object.Type(s);; s.Count;; Classes["Collection"].Name;; Object.Type(c.New())
  Try Print p[0]
  Report()
  Try p[0] = 1
  Report()
  Try p(0)
  Report()
  Try p = New Plain(1)
  Report()
  Try Print Object.Type(Null)
  Report()
  Try Enumerate(p)
  Report()
  Try Enumerate(Null)
  Report()
  Try Print Shape.Sides
  Report()
  Try Print Shape.Parent
  Report()
  Try Shape.MOST = 3
  Report()
  Try s = Object.New("Nowhere")
  Report()
  Try s = New File
  Report()
End
