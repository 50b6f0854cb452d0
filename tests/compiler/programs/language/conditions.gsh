Public Sub Main()
  Dim n As Integer = 2
  Dim v As Variant = 2
  Dim f As Float = 2.5
  Dim turns As Integer

  If (Not n) Then Print "wrong" Else Print "brackets change nothing"
  If Not Not n Then Print "wrong" Else Print "only the outermost is logical"
  If Not n And True Then Print "beside And it works on bits"
  If Not v Or If Not f Then Print "wrong" Else Print "a Variant and a Float"
  If Not (n And 2) Then
    Print "wrong"
  Else If Not n Then
    Print "wrong"
  Else
    Print "flags"
  Endif
  Print IIf(Not n, "IIf takes a value", "wrong")
  Do Until Not n
    Dec n
  Loop
  n = 2
  Repeat
    Dec n
    Inc turns
  Until Not n
  Do
    Inc turns
  Loop While Not turns
  Print n;; turns
End
