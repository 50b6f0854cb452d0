Private fifo As File

Public Sub Main()
  Dim writer As File
  fifo = Pipe Temp("fifo") For Read Watch
  writer = Pipe Temp("fifo") For Write
  Print #writer, "one\ntwo\nstop"
  Print "Main ends"
End

Public Sub File_Read()
  Dim row As String
  While Lof(fifo) > 0
    Line Input #Last, row
    Print "read "; row
  Wend
  If row = "stop" Then Close #fifo
End
