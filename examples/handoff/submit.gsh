#!/usr/bin/env gsh
' Usage: submit.gsh FILE...
' Hands each file to worker.gsh, which runs in another shell, and prints its answer.

For i As Integer = 1 To Args.Max
  $reply = Null
  $request = If(Args[i] Begins "/", Args[i], $pwd &/ Args[i])
  While Not $reply
    varwait reply 30 || Error.Raise("no worker has answered")
  Wend
  Print Args[i]; ": "; $reply
Next
