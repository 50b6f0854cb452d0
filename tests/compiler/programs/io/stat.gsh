Public Sub Main()
  Dim path As String = Temp(".hidden")
  Dim mode As String
  File.Save(path, "12345")
  For Each mode In ["rw-r-----", "rwsr-Sr-t", "..-...x", "rwSrwsrwT", "..x..-..x", "r--"]
    Chmod path To mode
    With Stat(path)
      Print .Auth;; Oct(.Mode);; .SetUID;; .SetGID;; .Sticky;; .Perm.User; "/"; .Perm.Group; "/"; .Perm.Other
    End With
  Next
  Chmod path To "rw-r----x"
  Exec ["touch", "-d", "2001-02-03 04:05:06.789 UTC", path] Wait
  With Stat(path)
    Print .Type;; .Size;; .Hidden;; Quote(.Link);; .Path = path;; .User = User.Name
    Print .Perm[.User];; .Perm["*." & .Group];; .Perm["no one"]
    Print Format(.Time, "yyyy-mm-dd hh:nn:ss.uu");; .LastModified = .Time;; .LastAccess = .Time;; .LastChange > .Time
  End With
  Link ".hidden.tmp" To Temp("link")
  Print Stat(Temp("link")).Type;; Stat(Temp("link")).Link;; Stat(Temp("link"), True).Size
  Print Stat("/").Type;; Stat("/dev/null").Type;; Stat("/dev/null").Device Like "/char/*:*"
  Try Stat(Temp())
  Report("missing file")
  Try Stat(path &/ "x")
  Report("under a file")
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
