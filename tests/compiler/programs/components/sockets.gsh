Use "gb.net"

Private $server As ServerSocket
Private $client As Socket
Private $accepted As Socket
Private $log As New String[]

Private Sub Expect(what As String)
  While Not $log.Exist(what)
    Wait 0.005
  Wend
End

' The two ends run side by side, so only each one's own order is fixed.
Private Sub Report(title As String)
  Dim entry, side As String
  Print title
  For Each side In ["client", "server"]
    For Each entry In $log
      If entry Begins side Then Print "  "; entry
    Next
  Next
  $log.Clear
End

Private Function FreePort() As Integer
  Dim port As Integer
  For port = 20000 + Application.Handle Mod 10000 To 32000
    $server = New ServerSocket
    $server.Type = Net.Internet
    $server.Interface = "lo"
    $server.Port = port
    Try $server.Listen()
    If Not Error Then Break
  Next
  $server.Close
  Return port
End

Private Sub Talk(title As String)
  Expect("client ready 7")
  Expect("server ready 7")
  Print $server.Count;; $accepted.Server = $server;; $accepted.Blocking
  Print $client.ByteOrder;; $accepted.ByteOrder;; Eof($client);; Lof($client)
  Write #$client, "one\ntwo\n"
  Expect("client got ONE TWO")
  Close #$accepted
  Expect("client closed 0")
  Print $server.Count;; $accepted.Status
  Try Print #$client, "late"
  Print Error.Text
  Report(title)
End

Public Sub Main()
  Dim port As Integer = FreePort()
  Dim other As ServerSocket

  $server = New ServerSocket As "Server"
  Try $server.Listen()
  Print Error.Text
  $server.Type = Net.Internet
  $server.Interface = "lo"
  $server.Port = port
  $server.Listen(1)
  Print $server.Status
  Try $server.Listen()
  Print Error.Text
  Try $server.Accept()
  Print Error.Text
  other = New ServerSocket
  other.Interface = "lo"
  other.Port = port
  Try other.Listen()
  Print Error.Text;; other.Status

  $client = New Socket As "Client"
  Print $client.Status;; $client.Port
  Try $client.Connect("", port)
  Print Error.Text
  Try $client.Connect("localhost", 70000)
  Print Error.Text
  Try $client.Peek()
  Print Error.Text
  $client.Connect("localhost", port)
  Print $client.Status
  Try $client.Connect("localhost", port)
  Print Error.Text
  Expect("client ready 7")
  Print $client.Host;; $client.RemoteHost;; $client.LocalHost;; $client.RemotePort = port
  Expect("server ready 7")
  Print $accepted.RemotePort = $client.LocalPort;; $accepted.LocalPort = port
  Talk("TCP")

  $server.Pause
  $client.Connect("127.0.0.1", port)
  Expect("client closed 0")
  Report("paused")

  $server.Close
  $client.Connect("127.0.0.1", port)
  Expect("client error " & Net.ConnectionRefused)
  Report("refused")

  $server = New ServerSocket As "Server"
  $server.Type = Net.Local
  $server.Path = Temp("socket")
  $server.Listen()
  $client.Connect($server.Path, Net.Local)
  Talk("local")
  $server.Close
  Print $server.Status

  Print Net.Format("10.01.2.003");; Net.Format("10.1.2.3", Net.IPv4, True);; Net.Format("10.1")
  Print "["; Net.Format("300.1.1.1"); Net.Format("name"); "]"
End

Public Sub Server_Connection(host As String)
  $log.Add("server connection " & host & " " & $server.Status)
  $accepted = $server.Accept()
End

Public Sub Socket_Ready()
  $log.Add("server ready " & Last.Status)
End

Public Sub Socket_Read()
  Dim text As String = Last.Peek()
  $log.Add("server read " & Lof(Last) & " " & Quote(text))
  text = Read #Last, Lof(Last)
  Write #Last, UCase(text)
End

Public Sub Client_Found()
  $log.Add("client found")
End

Public Sub Client_Ready()
  $log.Add("client ready " & Last.Status)
End

Public Sub Client_Read()
  Dim lines As New String[]
  While Not Eof($client)
    lines.Add($client.ReadLine())
  Wend
  $log.Add("client got " & lines.Join(" "))
End

Public Sub Client_Write()
  $log.Add("client may write")
End

Public Sub Client_Closed()
  $log.Add("client closed " & Last.Status)
End

Public Sub Client_Error()
  $log.Add("client error " & Last.Status)
End
