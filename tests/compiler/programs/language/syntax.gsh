Use "gb.pcre"
Const BASE As Integer = 1 + 2 * 3
Const NEXT1 As Integer = BASE + 1
Const RATE As Float = -1.5
Public Enum First1 = BASE, Second1,
  Third1
Public Shared1 As String = "shared"

Module Tools
  Public Uses As Integer = 3
  Public Function Peek1() As String
    Inc Uses
    Return MMain.Shared1 & Uses
  End
End Module

Private Function Twice(n As Integer) As Integer
  Return n * 2
End

Private Sub Hello()
  Print "hello"
End

Public Sub Main()
  Dim {Next} As Integer = 2, s$ As String = "a", c, d As Integer = 4
  Dim left As Integer = 1
  Dim last1, error1, end1 As String
  Dim o As Object = [1]
  Dim table As Collection = ["a": 1,
    "b": 2]
  Print {Next};; s$;; c; d;; table!b;; s$.Len;; Left("abc", left)
  Print BASE; NEXT1; RATE; Third1;; Tools.Peek1();; Twice(4)
  Hello
  end1 = "e"
  Let c = 5
  Print end1; c
  Print 1 +
    2;; "a" &
    "b";; Max(1,
    2)
  Print "joined "
    "lines"
  If c
    Print "no Then"
  Else If d Then
    Print "never"
  End If
  If c = 5 And If d = 4 And If s$ Then Print "all"
  Print Not o Is Integer[];; o Not Is String[];; "a" Not Begins "b";; "abc" Match "^a.c$"
  Print &17;; &FF;; &H08000;; &X1111111111111111;; &O177777;; 1.;; -2147483648;; +Inf;; -Inf
  Print TypeOf(-2147483648);; TypeOf(9223372036854775808);; TypeOf(1E3);; TypeOf(&HFFFFFFFF&)
  Print 1 Shl 2 + 1;; 6 And 1 Shl 2;; 1 Shl 2 And 6;; 1 Shl 2 Or 1;; - c & 3;; Not c + 1
  c %= 3
  For Each table
    Print table.Key;
  Next
  Print c;; Byte[].FromString("AB")[1];; Eval("a + b", ["a": 1, "b": 2]);; Eval("Len(\"abc\") * 2")
  With table
    .["c"] = 3
    With ["x", "y"]
      Print .Count;; .[1]
    End With
    Print .Count
  End With
  #If System = "Linux" And Version >= "3.1"
    Print "linux"
    #If False
      this is not Gambas
    #Endif
  #Else If Debug
    Print "debug"
  #Else
    Print "other"
  #Endif
  Debug "unseen"
  Assert c = 2
End
