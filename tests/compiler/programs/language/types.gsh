Private Sub Report()
  Print Error.Code;; Error.Text
  Error.Clear()
End

Public Sub Main()
  Dim o As Object = [1]
  Dim floats As Float[] = [1, 2]
  Dim whole As Integer[] = [3]
  Dim mixed As Variant[] = whole
  Dim v As Variant
  Dim c As New Collection
  Dim b As Byte = 3
  Dim f As Float = 3E9
  Dim i As Integer
  Print Object.Type([1, 3000000000]);; Object.Type([True, 1]);; Object.Type([Null, "a"]);; Object.Type([[1], ["a"]])
  Print Object.Type([[1], Null]);; Object.Type([Now, 1]);; Object.Type([Null]);; Object.Type([1, Null]);; Object.Type([])
  Print Object.Type([o, [2]]);; Object.Type(floats);; TypeOf(IIf(True, 1, 2.5));; TypeOf(IIf(True, 1, "a"))
  mixed[0] = 9
  Print whole[0];; TypeOf(b + 1);; TypeOf(b + 256);; TypeOf(1 + b);; -b;; Not b;; CInt(f);; CShort(70000.0)
  Print "1.0" = 1;; 1 = "1";; v = 0;; v = "";; o = Null;; CStr(CPointer(255))
  v = 2.0
  Print TypeOf(v);; TypeOf(v + 1);; TypeOf(v * v)
  v = CByte(255)
  Try Inc v
  Report()
  v = 1.5
  Try Print v \ 1
  Report()
  Try Print v And 1
  Report()
  Try Print v.Count
  Report()
  Try Print c + 1
  Report()
  Try Print c & "a"
  Report()
  Try Print c < c
  Report()
  Try Print c = 1
  Report()
  Try Print "3" < 4
  Report()
  Try c.Count = 1
  Report()
  Try c.Exist = 1
  Report()
  Try Print c.Count()
  Report()
  Try c = o
  Report()
  Try i = Null
  Report()
  Try i = o
  Report()
  Try Print 1E308 / 1E-10
  Report()
  Try Print CSingle(1E308)
  Report()
  Try Print "abc"[-1]
  Report()
  For i = 3 DownTo 1 Step 2
    Print i;;
  Next
  For i = 1 To 2.7
    Print i;;
  Next
  For l As Long = 4000000000 To 4000000001
    Print l;;
  Next
  For g As Single = 1 To 0 Step -0.5
    Print g;;
  Next
  Print
End
