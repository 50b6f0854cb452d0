#!/usr/bin/env gsh
'' Packs folders into a dated archive, and deletes the oldest archives.
'' Whatever fails, and whenever it is stopped, no half-written archive is left and no old one goes.
Use "gb.args"
set -eu -o pipefail

Args.Begin("Usage: backup [options] FOLDER...")
Dim target As String = Args.Get("t", "to", "Where archives go", "FOLDER", User.Home &/ "backups")
Dim keep As Integer = Args.GetInteger("k", "keep", "How many archives to keep", "COUNT", 7)
Dim isVerbose As Boolean = Args.Has("v", "verbose", "Show each command")
Dim folders As String[] = Args.End()

If folders.Count = 0 Or keep < 1 Then
  Error "backup: name at least one folder, and keep at least one archive"
  Quit 2
Endif

Dim archive As String = target &/ "backup-" & Format(Now, "yyyymmdd-hhnnss.uu") & ".tar.gz"
Dim partial As String = archive & ".partial"

Sub CleanUp()
  rm -f -- {partial}
End

Sub Prune()
  Dim archives As String[] = Dir(target, "backup-*.tar.gz").Sort()
  For i As Integer = 0 To archives.Max - keep
    rm -- {(target &/ archives[i])}
  Next
End

trap CleanUp EXIT
If isVerbose Then set -x

mkdir -p -- {target}
tar -cf - -- {folders} | gzip > {partial}
gzip --test -- {partial}
mv -- {partial} {archive}
Prune
Print archive
