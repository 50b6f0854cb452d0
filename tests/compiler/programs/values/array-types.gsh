' Defaults, conversions, dimensions and raw bytes.
Public Sub Main()
  Dim grid As New Short[2, 3, 2]
  Dim flags As New Boolean[2]
  Dim longs As New Long[2]
  Dim singles As Single[] = [0.1, 2]
  Dim texts As String[] = [1.5, 2]
  Dim bytes As Byte[] = Byte[].FromString("ab\x00cd")
  Dim path As String = Temp()
  Dim f As File
  grid[1, 2, 1] = 7
  grid[0, 1, 0] = -3
  Show(grid)
  Print grid.Count;; grid.Dim;; grid.Bounds.Count;; grid.Bounds[1];; grid.Find(7)
  Try Print grid[0, 3, 0]
  Report()
  Try Print grid[0, 0, 0, 0]
  Report()
  Try Print grid.Bounds[3]
  Report()
  Try grid.Remove(0)
  Report()
  Try grid.Copy(1, 1)
  Report()
  grid.Clear()
  Print grid.Count;; grid[1, 2, 1]
  Try grid = New Short[2, 0]
  Report()
  flags[1] = 5
  flags.Push(True)
  Show(flags)
  Print flags.Pop();; flags.Last;; singles[0];; texts.Join("|")
  Print bytes.Count;; bytes.ToString();; bytes.ToString(3);; Len(bytes.ToString(1, 99));; Byte@(bytes.Data + 1)
  Try bytes.Add(300)
  Report()
  longs[0] = -9223372036854775807
  longs[1] = 5
  f = Open path For Create
  longs.Write(f)
  bytes.Write(f, 1, 3)
  Close f
  f = Open path For Read
  longs.Reverse().Read(f)
  bytes.Read(f, 0, 3)
  Close f
  Show(longs)
  Show(bytes)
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
