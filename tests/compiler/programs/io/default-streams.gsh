Public Sub Main()
  Dim outer As File
  Dim inner As File
  Dim source As File
  Dim text As String
  outer = Open String For Write
  inner = Open String For Write
  Output To outer
  Print "1";
  Output To inner
  Print "2";
  Output To Default
  Write "3"
  Print #File.Out, "direct"
  Output To Default
  Error To inner
  Error "4"
  Error To Default
  text = Close #outer
  Print text
  text = Close #inner
  Print Quote(text)
  source = Open String "first\nsecond\n"
  Input From source
  Line Input text
  Print text;; Eof()
  Line Input text
  Print text;; Eof()
  Input From Default
  Print File.In.Handle;; File.Out.Handle;; File.Err.Handle;; File.Out.IsTerm;; File.Out Is Stream
  Try Print File.Out.Term.Width
  Report("width of no terminal")
  Print Quote(File.Out.Term.Name)
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
