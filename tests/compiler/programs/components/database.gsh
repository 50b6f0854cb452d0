Use "gb.db"

Private $c As New Connection

Private Sub Report(what As String)
  Print what; ": "; If(Error.Text, Error.Text, "no error")
  Error.Clear
End

Private Sub Show(rows As Result)
  Dim column As ResultField
  Dim value As Variant
  Print rows.Count;; rows.Available;; rows.Index;; rows.Editable
  For Each column In rows.Fields
    Print " "; column.Name; ":"; column.Type; ":"; column.Length;
  Next
  Print
  For Each rows
    For Each column In rows.Fields
      value = rows[column.Name]
      If column.Type = db.Blob Then
        Print " blob="; Base64(value.Data);
      Else
        Print " "; TypeOf(value); "="; value;
      Endif
    Next
    Print
  Next
End

Private Sub Connect()
  Dim folder As String = Temp("databases")
  Dim found As Database
  Mkdir folder
  Try $c.Open()
  Report("no type")
  $c.Type = "sqlite3"
  $c.Host = folder
  Try $c.Exec("SELECT 1")
  Report("not open")
  $c.Open()
  Print $c.Opened;; $c.Charset;; $c.Collations.Join();; $c.Databases.Exist("t.db")
  Try $c.Open()
  Report("twice")
  $c.Databases.Add("t.db")
  Try $c.Databases.Add("t.db")
  Report("same database")
  For Each found In $c.Databases
    Print found.Name
  Next
  $c.Close()
  $c.Name = "t.db"
  $c.Open()
End

Private Sub MakeTables()
  Dim made As Table = $c.Tables.Add("hosts")
  Dim column As Field
  Dim key As Index
  made.Fields.Add("id", db.Serial)
  made.Fields.Add("name", db.String, 20, "it's", "NOCASE")
  made.Fields.Add("note", db.String)
  made.Fields.Add("up", db.Boolean, 0, True)
  made.Fields.Add("port", db.Integer, 0, 22)
  made.Fields.Add("bytes", db.Long)
  made.Fields.Add("load", db.Float, 0, 1.5)
  made.Fields.Add("seen", db.Date)
  made.Fields.Add("secret", db.Blob)
  Try made.Fields.Add("id", db.Integer)
  Report("same field")
  Try made.Fields.Add("x", 77)
  Report("bad type")
  Try made.Update()
  Report("no key")
  made.PrimaryKey = ["id"]
  made.Update()
  made.Indexes.Add("by_name", ["name", "port"], True)
  Try $c.Tables.Add("hosts")
  Report("same table")

  made = $c.Tables.Add("pairs")
  made.Fields.Add("a", db.Integer)
  made.Fields.Add("b", db.String, 3)
  made.PrimaryKey = ["b", "a"]
  made.Update()
  $c.Exec("CREATE TABLE loose (a)")

  For Each made In $c.Tables
    If made.System Then Continue
    Print made.Name;; made.PrimaryKey.Join()
    For Each column In made.Fields
      Print "  "; column.Name;; column.Type;; column.Length;; column.Default;; column.Collation
    Next
    For Each key In made.Indexes
      Print "  "; key.Name;; key.Fields.Join();; key.Unique;; key.Primary
    Next
  Next
  Try made = $c.Tables["none"]
  Report("table")
  Try column = $c.Tables["hosts"].Fields["none"]
  Report("field")
End

Private Sub AddRows()
  Dim row As Result = $c.Create("hosts")
  row!name = "é'; DROP TABLE hosts; --"
  row!note = 12
  row!up = False
  row!bytes = 9007199254740993
  row!seen = Date(2021, 3, 4, 5, 6, 7, 80)
  row!secret = "a\0\xFF"
  Try row!port = "many"
  Report("wrong type")
  Try row!none = 1
  Report("unknown field")
  row.Update()
  Print $c.LastInsertId;; IsNull(row!name)
  row!name = "two"
  row.Update()
  row!name = "TWO"
  Try row.Update()
  Print $c.Error
  Report("unique")
  $c.Exec("INSERT INTO hosts (name, port, up, seen) VALUES (&1, &2, &3, &4)", "&1", 80, True, Date(2022, 1, 2))
  Show($c.Find("hosts", "id < &1", 3))
  Show($c.Exec("SELECT quote(seen) AS seen, quote(up) AS up FROM hosts"))
End

Private Sub Query()
  Dim rows As Result = DB.Exec("SELECT id, name AS Label FROM hosts ORDER BY &1", 1)
  Print rows[0];; rows!Label;; rows.Fields.Exist("id");; rows.Max;; rows.All("id").Count
  Print rows.MoveLast();; rows.MoveNext();; rows.Index;; rows.MoveTo(1);; rows.MovePrevious();; rows.Index
  Try rows!id = 1
  Report("read-only")
  rows.MoveTo(9)
  Try Print rows!id
  Report("past the end")
  Show($c.Exec("SELECT count(*) AS n, avg(port) AS mean, 'x' AS text FROM [&1] WHERE name <> &2", "hosts", "two"))
  Show($c.Find("hosts", "0"))
  Print $c.Limit(1).Find("hosts").Count;; $c.Find("hosts", "ORDER BY id DESC")!id
  Print $c.Subst("&1 &2 &3 &4 &5 [&6] && &{7}", "a'b", 1.5, True, Null, Date(2020, 1, 2, 3, 4, 5), "t", 7)
  Print $c.Quote("a b");; $c.FormatBlob("a\0")
  Try $c.Exec("SELEC")
  Report("syntax")
  Try $c.Find("none")
  Report("find")
  Try $c.Create("none")
  Report("create")
  Try $c.Edit("loose")
  Report("edit")
End

Private Sub Change()
  Dim rows As Result
  $c.Begin()
  $c.Delete("hosts", "id = &1", 1)
  $c.Begin()
  $c.Delete("hosts")
  $c.Rollback()
  $c.Rollback()
  Print $c.Find("hosts").Count
  $c.Begin()
  rows = $c.Edit("hosts", "id > &1", 1)
  For Each rows
    rows!port += 1000
    rows!note = "changed"
    rows.Update()
  Next
  $c.Commit()
  Show($c.Exec("SELECT id AS n, port AS p, note AS t FROM hosts"))
  rows = $c.Edit("hosts")
  rows.Delete()
  Print rows.Count;; rows.Index;; rows!id;; $c.Find("hosts").Count
  $c.Tables["hosts"].Indexes.Remove("by_name")
  $c.Tables.Remove("pairs")
  Print $c.Exec("PRAGMA index_list(hosts)").Count;; $c.Tables.Exist("pairs")
End

Public Sub Main()
  Connect()
  MakeTables()
  AddRows()
  Query()
  Change()
  $c.Close()
End
