' Runs once in a throwaway HOME when gsh unpacks itself. Whatever part of gsh this reaches is
' cached in compiled form, so it does what most scripts do, and no more: all of it is loaded at
' every start.
Dim words As String[] = Split("one two", " ")
Dim counts As New Collection

Sub Twice(n As Integer) As Integer
  Return n * 2
End

For Each word As String In words
  If word <> "" And Len(word) > 1 Then counts[word] = Twice(1) + 0.5
Next
For i As Integer = 1 To 2
  Print i; " " & counts["one"]
Next

Dim flags As New Boolean[2]
Dim x As Float
While Not flags[1]
  x += Sqr(4) / 2 - 1 Mod 2
  words[0] &= Left(CStr(x), 1)
  flags[1] = True
Wend

$text = "text"
$count = 1
Inc $count
Print $text; $count; $1
env "{words[0]}=$text" true | cat > $output && echo $output > /dev/null
