Use "gb.util"

Private $path As String = Temp("table")

Private Sub Show(table As CsvFile)
  Dim row As Collection
  Dim cell As Variant
  Print table.Line;; table.Fields.Join("|");; table.Line
  While Not table.Eof
    row = table.Read()
    Print table.Line; ":";
    For Each cell In row
      Print " "; row.Key; "="; Quote(cell);
    Next
    Print
  Wend
  Print IsNull(table.Read());; table.Charset
  table.Close
End

Public Sub Main()
  Dim table As CsvFile

  File.Save($path, "Name,  Prénom  X,,Last\n a ,\" b \",c,d\n1\n\"x\ny\",\"q\"\"r\",,\"u,v\"")
  table = New CsvFile($path)
  Show(table)
  File.Save($path, "\xEF\xBB\xBFa,b\r\n1, \"2,5\"\r\n")
  Show(CsvFile.Open($path))
  File.Save($path, "a;b\n'1;2';3\n")
  Show(CsvFile.Open($path, ";", "'"))
  File.Save($path, "Pr\xE9nom,b\nRen\xE9e,2\n")
  Show(CsvFile.Open($path))
  File.Save($path, "Prénom,B\n1,2\n")
  table = New CsvFile($path, ",", "\"", "", True)
  Print table.Read()["PRENOM"]
  Try table.Fields = ["x"]
  Print Error.Text

  table = CsvFile.Create($path)
  Try table.Write(["x"])
  Print Error.Text
  table.Columns = ["A b", "É", "c"]
  table.Write(["a,b", "q\"r", " s "])
  table.Write([1, 2.5, True])
  table.Write(["c": 1, "A b": "x\ny", "other": 3])
  Try table.Write("text")
  Print Error.Text;; table.Line
  table.Close
  Print File.Load($path);
  Print CsvFile.Quote("a");; CsvFile.Quote("a,b");; CsvFile.Quote("it's;", ";", "'")
  Try CsvFile.Open($path & ".missing")
  Print Error.Code

  Print Date.ToUnixTime(Date(2020, 1, 2, 3, 4, 5, 900));; Date.FromUnixTime(86400);; Date = Date(Now)
End
