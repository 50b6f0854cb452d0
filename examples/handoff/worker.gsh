#!/usr/bin/env gsh
' Counts the lines of each file that submit.gsh hands it, in any other shell, until told to stop.

Sub request_changed(path As Variant)
  If Not path Then Return
  Dim lines As String = "unreadable"
  If Access(path, gb.Read) And If Not IsDir(path) Then lines = $(wc -l < {path})
  $request = Null
  $reply = lines
End

Sub stop_changed()
  $stop = Null
  sharedmem.NotifyCancel("request")
End

sharedmem.NotifyChange("request", Null, -1)
sharedmem.NotifyChange("stop", Null)
' A request may have been made before this shell began to listen.
request_changed($request)
