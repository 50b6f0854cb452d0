#!/usr/bin/env gsh
'' Asks each URL at once, records the answers in SQLite, and fails if any service is down.
'' With --report it sums up what it has recorded.
Use "gb.args", "gb.db", "gb.net.curl"

Args.Begin("Usage: health_check [options] URL...")
Dim path As String = Args.Get("d", "database", "Where to record", "FILE", "~/health.db")
Dim seconds As Integer = Args.GetInteger("t", "timeout", "How long to wait", "SECONDS", 10)
Dim wantsReport As Boolean = Args.Has("r", "report", "Show how often each URL was up")
Dim addresses As String[] = Args.End()

Dim store As New Connection
Dim started As Float = Timer
Dim pending, down As Integer

Sub OpenStore()
  store.Type = "sqlite3"
  store.Name = path
  If Not store.Databases.Exist(path) Then store.Databases.Add(path)
  store.Open()
  store.Exec("CREATE TABLE IF NOT EXISTS checks (url TEXT, at DATETIME, up BOOL, answer TEXT, ms INT)")
End

Sub Check(address As String)
  Dim web As New HttpClient As "Web"
  web.URL = address
  web.Timeout = seconds
  web.Redirect = True
  web.Get()
  Inc pending
End

Sub Record(address As String, isUp As Boolean, answer As String)
  Dim ms As Integer = (Timer - started) * 1000
  store.Exec("INSERT INTO checks VALUES (&1, &2, &3, &4, &5)", address, Now, isUp, answer, ms)
  Print If(isUp, "up  ", "DOWN"); " "; address; ": "; answer
  If Not isUp Then Inc down
  Dec pending
End

Sub Web_Finished()
  Record(Last.URL, Last.Code < 400, Last.Code & " " & Last.Reason)
End

Sub Web_Error()
  Record(Last.URL, False, Last.ErrorText)
End

Sub Report()
  Dim row As Result = store.Exec("SELECT url, sum(up) AS good, count(*) AS total FROM checks GROUP BY url")
  For Each row
    Print row!url; ": up "; row!good; " of "; row!total
  Next
End

OpenStore()
For Each address As String In addresses
  Check(address)
Next
While pending > 0
  Wait Next
Wend
If wantsReport Then Report()
Quit If(down > 0, 1, 0)
