Class Settings
  Export
  Class Process
  Static Public Name As String = "mine"
End Class

Public Sub Main()
  Dim c As Class = File
  Dim o As Object = Classes["File"]
  Dim v As Variant = Classes["File"]

  Print c.Name;; o.Name;; v.Name;; c.Exist("Load");; Class.Load("File").Name
  Print Settings.Name
  c = Settings
  Print c.Name;; c["Name"].Static
  For Each c In Classes
    If c.Name = "File" Then Print "listed"
  Next
End
