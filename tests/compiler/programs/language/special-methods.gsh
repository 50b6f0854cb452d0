Class Magic
  Property Size, Length As Integer Use $size = 4
  Static Public Sub _init()
    Print "init"
  End
  Static Public Sub _exit()
    Print "exit"
  End
  Public Sub _ready()
    Print "ready"; $size
  End
  Public Function _call(x As Integer) As Integer
    Return x * 2
  End
  Public Function _unknown(...) As Variant
    Return Param.Name & Param.Count
  End
  Public Function _property() As Boolean
    Return Param.Name Begins "p"
  End
End Class

Class Registry
  Static Private $items As New Collection
  Static Property Read Count As Integer
  Static Public Function _get(key As String) As Variant
    Return $items[key]
  End
  Static Public Sub _put(value As Variant, key As String)
    $items[key] = value
  End
  Static Public Function _call(n As Integer) As String
    Return "called " & n
  End
  Static Private Function Count_Read() As Integer
    Return $items.Count
  End
End Class

Class Single1
  Create Static
  Public Hits As Integer
  Public Sub Hit()
    Inc Hits
  End
End Class

Public Sub _init()
  Print "module init"
End

Public Sub Main()
  Print "main"
  Dim m As New Magic
  Dim o As Object = m
  Print m(4);; o(5);; m.zork(1, 2);; m.pq;; m.Size
  m.Length = 9
  Print o.Size
  Registry["a"] = 1
  Registry!b = "two"
  Print Registry["a"];; Registry!b;; Registry.Count;; Registry(3)
  Single1.Hit
  Single1.Hit()
  Print Single1.Hits
End
