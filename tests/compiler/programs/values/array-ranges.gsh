' Ranges at and past the ends.
Public Sub Main()
  Dim a As Integer[] = [1, 2, 3]
  Dim s As New String[2]
  Dim none As New Float[]
  a.Add(9, 10)
  a.Add(8, -5)
  a.Add(0, 0)
  Show(a)
  Show(a.Copy(1))
  Show(a.Copy(2, -1))
  Show(a.Extract(1, 2))
  Show(a.Delete(3, -1))
  Show(a.Insert([7, 7], 1))
  Show(a.Insert([6], 100).Reverse())
  a.Resize(2)
  a.Resize(4)
  a.Fill(5, 1, 2)
  a.First = -1
  Show(a)
  Print a.Pop();; a.Last;; a.Max;; a.Length;; a.Empty;; a.Dim;; a.Bounds[0];; a.Type;; s.Type
  Try a.Remove(3)
  Report()
  Try a.Remove(-1)
  Report()
  Try a.Remove(1, 10)
  Report()
  Try a.Remove(1, -2)
  Report()
  Show(a.Copy(3))
  Try a.Copy(10)
  Report()
  Try a.Fill(7, 1)
  Report()
  Try a.Insert(Null)
  Report()
  Try a.Resize(-1)
  Report()
  Try Print a[0, 0]
  Report()
  Try Print none.Pop()
  Report()
  Try Print none.First
  Report()
  Try none.Last = 1
  Report()
  s.Add("x", 1)
  s.Insert(["p", "q"], 0)
  s.Remove(2)
  s.Resize(5)
  Show(s)
  s.Clear()
  Print s.Count;; s.Empty
  a.ReadOnly = True
  Print a.ReadOnly;; a[1];; a.Dim
  Try a[0] = 1
  Report()
  Try a.First = 1
  Report()
  Try a.Clear()
  Report()
  Try a.Shuffle()
  Report()
  Try a.ReadOnly = False
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End

Sub Show(items As Variant[])
  Dim item As Variant
  For Each item In items
    Print "<"; item; ">";
  Next
  Print
End
