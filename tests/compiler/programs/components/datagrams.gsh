Use "gb.net"

Private $server As UdpSocket
Private $client As UdpSocket
Private $answers As Integer

Private Sub Ask(text As String)
  Dim before As Integer = $answers
  Write #$client, text
  While $answers = before
    Wait 0.005
  Wend
End

Public Sub Main()
  Dim port As Integer
  Dim names As New DnsClient As "Names"

  For port = 20000 + Application.Handle Mod 10000 To 32000
    $server = New UdpSocket As "Server"
    $server.Host = "127.0.0.1"
    $server.Port = port
    $server.Bind()
    If $server.Status = Net.Active Then Break
  Next
  $client = New UdpSocket As "Client"
  $client.Host = "127.0.0.1"
  $client.Port = port
  $client.Bind()
  Print $client.Status
  Wait 0.01
  $client.Port = 0
  $client.Bind()
  Try $client.Bind()
  Print Error.Text
  $client.TargetHost = "127.0.0.1"
  $client.TargetPort = port
  Ask("one")
  Ask("two\0\xFF")
  Print $client.SourceHost;; $client.SourcePort = port
  Close #$client
  Close #$server
  Print $server.Status

  $server = New UdpSocket As "Server"
  $server.Path = Temp("server")
  $server.Bind()
  $client = New UdpSocket As "Client"
  $client.Path = Temp("client")
  $client.Bind()
  $client.TargetPath = $server.Path
  Ask("local")
  Close #$client
  Close #$server
  Print Exist(Temp("server"))

  names.HostName = "localhost"
  names.GetHostIP()
  Print names.HostIP;; names.Status
  names.HostName = ""
  names.GetHostName()
  Print names.HostName Begins "localhost"
  names.Async = True
  names.HostName = "localhost"
  names.GetHostIP()
  While names.Status <> Net.Inactive
    Wait 0.005
  Wend
End

Public Sub Server_Read()
  Dim text As String = Read #$server, Lof($server)
  Print "server got "; Base64(text);; Eof($server)
  If $server.SourcePath Then
    $server.TargetPath = $server.SourcePath
  Else
    $server.TargetHost = $server.SourceHost
    $server.TargetPort = $server.SourcePort
  Endif
  Write #$server, UCase(text)
End

Public Sub Client_Read()
  Dim text As String = Read #$client, -3
  Print "client got "; text;; Lof($client)
  Inc $answers
End

Public Sub Client_Error()
  Print "client error"
End

Public Sub Names_Finished()
  Print "found "; Last.HostIP
End
