Public Sub Main()
  Dim name As String
  Dim text As String
  Dim i As Integer
  Print Args.Count;; Args.Max;; Quote(Args[9]);; Args.All.Count;; Application.Args.Count
  Try Print Args[-1]
  Report("negative argument")
  Env["A_NEW_NAME"] = "value"
  For Each name In Env
    If name = "A_NEW_NAME" Then Print Env[name];; Application.Env[name]
  Next
  Print Env.Copy().Exist("HOME=" & Env["HOME"]);; Env.Count - Env.Max
  Env["A_NEW_NAME"] = ""
  Shell "echo \"[${A_NEW_NAME-unset}]\" $PPID" To text
  Print text = "[] " & Application.Id & "\n";; Application.Handle = Application.Id
  Print Application.Name;; Application.Title;; Application.Version;; Application.Task;; Application.Daemon
  Print Application.ParentHandle > 0;; IsDir(Application.Path);; IsDir(Application.Dir)
  Application.Priority = 19
  Print Application.Priority
  Print System.Family;; System.Version;; System.FullVersion;; System.ByteOrder;; System.Shell
  Print System.Charset;; System.Language;; System.TimeZone;; System.RightToLeft;; System.Cores > 0
  Print System.Exist("sh");; File.Name(System.Find("sh"));; Quote(System.Find("no-such-program"))
  Exec ["uname", "-n"] To text
  Print System.Host = Trim(text);; System.User.Name = User.Name
  Exec ["id", "-u"] To text
  Print User.Id = CInt(Trim(text))
  System.FirstDayOfWeek = gb.Sunday
  Print System.FirstDayOfWeek
  For i = 0 To 16
    Print System.GetFormat(i); "|";
  Next
  Print
  Print Jit.Enabled;; Components.Count;; Component.IsLoaded("gb.pcre");; IsNull(Components["x"])
  Try Component.Load("no.such")
  Report("unknown component")
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
