' The modes of Comp, Sort and Find.
Public Sub Main()
  Dim mode As Integer
  For Each mode In [gb.Binary, gb.IgnoreCase, gb.Language, gb.Natural, gb.Natural + gb.IgnoreCase]
    Print ["b10", "B9", "a", "_", "b09", "b 9", "A", ""].Sort(mode).Join();;
    Print ["b10", "B9", "a", "_", "b09", "b 9", "A", ""].Sort(mode + gb.Descent).Join();;
    Print Comp("a2", "A10", mode)
  Next
  Print ["x.c", "y.h"].Find("*.H", gb.Like);; ["x.c", "y.h"].Find("Y.H", gb.IgnoreCase);; ["a", "a"].Find("a", gb.Binary, 1)
  Print ["a", "c"].FindSorted("b");; ["a", "c"].ExistSorted("C", gb.IgnoreCase);; Comp("abc", "a*", gb.Like)
  Print [1, 3, 5].FindSorted(4);; [1, 3, 5].FindSorted(5);; [1, 3, 5].Find(5, -3);; [1, 3, 1].Find(1, 1)
  Print [1, "a", 2.5].Find("a");; [1, "a", 2.5].Exist(2.5);; [True].Find(False);; [False, True].Find(True)
  Show([True, False, True].Sort())
  Show([2.5, -1.0, 10.0].Sort(gb.Descent))
  Show([9223372036854775807, CLong(-1), 5000000000].Sort())
  Show([Date(2021, 1, 1), Date(2020, 1, 1)].Sort())
  Show([3, 1, 2].SortUsing(["b", "c", "a"], gb.Descent))
  Show(["x", "y", "z"].SortUsing([2, 1, 1]))
  Try Print [3, 1, 2].SortUsing([1, 2])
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
