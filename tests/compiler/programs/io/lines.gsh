Public Sub Main()
  Dim path As String = Temp()
  Dim f As File
  Dim row As String
  Dim kind As Integer
  Dim word As Variant
  File.Save(path, "a\r\nb\rc\n\nlast")
  For Each kind In [gb.Unix, gb.Windows, gb.Mac]
    f = Open path For Input
    f.EndOfLine = kind
    For Each row In f.Lines
      Print Quote(row);;
    Next
    Print f.EndOfLine;; f.EndOfFile;; f.Eof
    Close #f
  Next
  f = Open path
  For kind = 1 To 5
    Line Input #f, row
    Print Quote(row);; f.EndOfFile
  Next
  Close #f
  File.Save(path, String(70000, "é") & "\n" & String(200000, "x") & "\nend\n")
  f = Open path
  While Not Eof(f)
    Line Input #f, row
    Print Len(row);; Right(row, 2)
  Wend
  f = Open String "a,\"b\nc\",d\ne"
  Print Quote(f.ReadLine("\""));; f.ReadLine();; Quote(f.ReadLine())
  f = Open String "12 1.5\n\nx,y"
  Input #f, kind
  Print kind + 1
  While Not Eof(f)
    Input #f, word
    Print Quote(word);; TypeOf(word)
  Wend
  f = Open String For Write
  f.EndOfLine = gb.Windows
  Print #f, "a\nb"
  f.EndOfLine = gb.Mac
  Print #f, 1; 2
  f.EndOfLine = 9
  Print #f
  row = Close #f
  Print Quote(row)
End
