' Every spelling of a change to a long string, with looks inside it in between.
Private kept As String

Public Sub Main()
  Dim s, before As String
  Dim i, at As Integer
  Dim sum As Long
  Randomize 7
  s = String(900, "start,")
  For i = 1 To 3000
    at = Rand(1, Len(s) - 20)
    If i = 2000 Then before = s
    Select Case i Mod 8
      Case 0
        s = s & "<" & i & ">" & String(i Mod 200, "ab")
      Case 1
        s = Left(s, at) & i & Mid(s, at + 3)
      Case 2
        Mid(s, at, 2) = "[" & i & "]"
      Case 3
        s = i & s & Left(s, 3)
      Case 4
        s = Left(s, -1)
      Case 5
        If i Mod 5 = 0 Then s = Replace(s, "ba" & Chr(97 + i Mod 2), "b")
      Case 6
        kept = kept & Mid(s, at, 9) & Shorten()
      Case Else
        s &= Right(s, 40)
    End Select
    sum += InStr(s, "[", at) + InStr(s, "b<", -500) + RInStr(s, ">") + Asc(s, at) + Asc(s[at])
    If s Begins CStr(i) Or If s Ends "ab" Then Inc sum
  Next
  Print sum;; Len(s);; Digest(s);; Digest(before);; Digest(kept)
End

Sub Shorten() As String
  kept = Mid(kept, 2)
  Return "."
End

Sub Digest(text As String) As Long
  Dim hash As Long
  For i As Integer = 1 To Len(text)
    hash = (hash * 31 + Asc(text, i)) Mod 1000000007
  Next
  Return hash
End
