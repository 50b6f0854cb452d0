' A report from CSV text: grouping, dates, rounding, columns and JSON.
Use "gb.util.web"
Use "gb.pcre"

Private Function Orders() As String[]
  Return ["2024-01-31,\"Lee, Ann\",3,19.99", "2024-02-29,Zoë,1,1250", "2024-02-03,\"Lee, Ann\",12,0.35", "bad row", "2024-12-30,\"Bob \"\"B\"\" Ng\",2,7.5"]
End

Private Function Pad(text As String, width As Integer) As String
  Return String.Left(text, width) & Space(Max(0, width - String.Len(text)))
End

Public Sub Main()
  Dim totals As New Collection
  Dim months As New Collection
  Dim fields, parts As String[]
  Dim row, name As String
  Dim sold, due As Date
  Dim amount As Float
  Dim again As Collection
  totals.Default = 0.0
  For Each row In Orders()
    If Not (row Match "^\\d{4}-\\d\\d-\\d\\d,") Then
      Print Subst("skipped &1", Quote(row))
      Continue
    Endif
    fields = Split(row, ",", "\"")
    parts = Scan(fields[0], "*-*-*")
    sold = Date(parts[0], parts[1], parts[2])
    due = DateAdd(DateAdd(sold, gb.Month, 1), gb.WeekDay, 3)
    amount = CInt(fields[2]) * Val(fields[3])
    totals[fields[1]] += amount
    name = Format(sold, "mmm yy")
    If Not months.Exist(name) Then months[name] = New Variant[]
    months[name].Add(["who": fields[1], "cents": CInt(Round(amount * 100))])
    Print Pad(fields[1], 12); Format(amount, "#,###,##0.00");; Format(due, "ddd dd/mm");; Week(sold, gb.Monday);; DateDiff(sold, due, gb.Day)
  Next
  For Each name In totals.Keys.Sort(gb.IgnoreCase + gb.Descent)
    Print String.UCase(name);; Round(totals[name], -1);; URL.Encode(name & "/1");; Html(name)
  Next
  Print JSON.Encode(months)
  again = JSON.Decode(JSON.Encode(months))
  Print again["Feb 24"][0]["who"];; again["Feb 24"].Count;; again!Missing = Null
  Print URL.Decode("a+b%2Fc");; URL.Unquote("a+b%2Fc", True);; Conv("Zoë", "UTF-8", "ASCII//TRANSLIT")

  totals["Zoë"] = Null
  totals.Add(Null, "kept")
  Print totals.Keys.Join("|");; totals["Zoë"]
End
