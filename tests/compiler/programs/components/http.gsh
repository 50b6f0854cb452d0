Use "gb.net.curl"

' A task, since a client that waits for its answer raises no events meanwhile.
Class WebServer
  Inherits Task

  Private $listener As ServerSocket

  Public Sub Main()
    Dim port As Integer
    For port = 20000 + Application.Handle Mod 10000 To 32000
      $listener = New ServerSocket As "Listener"
      $listener.Interface = "lo"
      $listener.Port = port
      Try $listener.Listen()
      If Not Error Then Break
    Next
    Print port
    Flush
    Do
      Wait 0.01
    Loop
  End

  Public Sub Listener_Connection(host As String)
    $listener.Accept().Blocking = True
  End

  Public Sub Socket_Read()
    Dim peer As Socket = Last
    Dim fields As New Collection(gb.IgnoreCase)
    Dim start, entry, body, head As String
    peer.EndOfLine = gb.Windows
    start = peer.ReadLine()
    Do
      entry = peer.ReadLine()
      If Not entry Then Break
      fields[Scan(entry, "*: *")[0]] = Scan(entry, "*: *")[1]
    Loop
    If fields["content-length"] Then body = Read #peer, CInt(fields["content-length"])
    head = "200 OK"
    Select Split(start, " ")[1]
      Case "/lines"
        body = "one\ntwo\n"
      Case "/missing"
        head = "404 Not Here"
      Case "/moved"
        head = "302 Found\r\nLocation: /lines"
      Case "/never"
        Return
      Case "/nothing"
        Close #peer
        Return
      Default
        body = Subst("&1|&2|&3|&4|&5", start, fields["content-type"], fields["authorization"], fields["x-own"], body)
    End Select
    Write #peer, "HTTP/1.1 " & head & "\r\nConnection: close\r\nContent-Length: " & Len(body) & "\r\n\r\n"
    If start Not Begins "HEAD" Then Write #peer, body
    Close #peer
  End
End Class

Private $base As String
Private $web As HttpClient
Private $body As String
Private $last As String

Private Sub Show()
  Print $web.Status;; $web.Code;; $web.Reason;; $web.ErrorText
  If $web.Status = 0 Then Print "  "; Lof($web);; Quote($web.Peek())
End

Private Sub Fetch(path As String)
  $web.URL = $base & path
  $web.Get()
  Show()
End

Private Sub WaitForEnd()
  While Not $last
    Wait 0.005
  Wend
  Print $last;; Quote($body)
  $last = ""
  $body = ""
End

Public Sub Main()
  Dim server As New WebServer As "Server"
  While Not $base
    Wait 0.005
  Wend

  $web = New HttpClient
  Print $web.Async;; $web.Redirect;; $web.Timeout;; $web.SSL.VerifyPeer
  $web.Async = False
  Fetch("/lines")
  Print $web.URL Begins "http://";; $web.Headers.Join("|");; $web.Downloaded;; $web.TotalDownloaded
  Print $web.ReadLine();; Eof($web);; $web.ReadLine();; Eof($web)
  Fetch("/missing")
  Fetch("/moved")
  Fetch("/nothing")
  $web.Redirect = True
  $web.URL = $base & "/moved"
  $web.Get()
  Print Quote($web.Peek());; $web.Headers.Count

  $web.URL = $base & "/echo?a=1"
  $web.Post("text/plain", "données", ["X-Own: mine"])
  Show()
  $web.User = "ann"
  $web.Password = "secret"
  $web.Auth = Net.AuthBasic
  File.Save(Temp("upload"), "from a file")
  $web.PostFile("text/csv", Temp("upload"), ["Content-Length: 11", "Expect:", "Transfer-Encoding:"])
  Show()
  $web.Head()
  Show()
  $web.URL = $base & "/lines"
  $web.Get(Null, Temp("download"))
  Print Lof($web);; Quote(File.Load(Temp("download")))
  Print Quote(HttpClient.Download($base & "/lines"))
  Try $web.URL = "ftp://localhost/"
  Print Error.Text
  $web.Timeout = 1
  Fetch("/never")
  Print $web.Status = Net.OperationTimeout

  $web = New HttpClient As "Web"
  $web.URL = $base & "/lines"
  $web.Get()
  Print $web.Status = Net.Connecting
  Try $web.Get()
  Print Error.Text
  WaitForEnd()
  $web.URL = $base & "/never"
  $web.Get()
  $web.Stop()
  WaitForEnd()

  server.Stop()
  server.Wait()
  $web.Get()
  WaitForEnd()
End

Public Sub Server_Read(data As String)
  $base = "127.0.0.1:" & Trim(data)
End

Public Sub Web_Read()
  Dim part As String = Read #$web, Lof($web)
  $body &= part
End

Public Sub Web_Finished()
  $last = "finished " & $web.Status & " " & $web.Code
End

Public Sub Web_Cancel()
  $last = "cancelled " & $web.Status
End

Public Sub Web_Error()
  $last = "error " & $web.Status & " " & $web.ErrorText
End
