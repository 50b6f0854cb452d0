' JSON and JSONCollection.
Use "gb.util.web"

Public Sub Main()
  Dim v As Variant
  Dim s As String
  Dim kept As New JSONCollection
  v = JSON.Decode("{\"n\": [1, 2.0, 3000000000, -1e3], \"s\": \"\\u00e9\\n\\/\", \"gone\": null, \"o\": {\"t\": true},}")
  Print v.Keys.Join();; Quote(v["s"]);; v["o"]["t"];; Object.Type(v["n"])
  Print TypeOf(v["n"][0]);; TypeOf(v["n"][1]);; TypeOf(v["n"][2])
  Print JSON.Encode(v)
  Print JSON.Encode([1.5, Null, "", "\x01\"\\", Date(2020, 1, 2), JSON.Null, False, 1E+20])
  kept["a"] = Null
  Print kept.Count;; IsNull(kept["a"]);; JSON.ToString(kept);; Object.Type(kept.Copy())
  Print Object.Type(JSON.FromString("{}", True));; IsNull(JSON.Decode(""))
  For Each s In ["[1", "{1:2}", "{\"a\" 1}", "\"open", "nul", "-", "{\"\": 1}"]
    Try JSON.Decode(s)
    Report()
  Next
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
