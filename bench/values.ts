import type { Bench } from "./harness.ts";

const HEAD = `Use "gb.pcre"
Extern CAbs(value As Integer) As Integer In "libc:6" Exec "abs"
Extern CCos(angle As Float) As Float In "libm:6" Exec "cos"
Extern strlen(text As String) As Integer In "libc:6"
`;

const GROW = "grow a string, searching, slicing, replacing";

/** Loops that Gambas spends in its C library. Each is the body of `Main`. */
const PROGRAMS: Record<string, string> = {
  "sort a million Integers": `Dim numbers As New Integer[]
For i = 1 To 1000000
  numbers.Add(Rand(1000000000))
Next
Print numbers.Sort()[500000]`,

  "sort 500,000 strings": `Dim words As New String[]
For i = 1 To 500000
  words.Add("item-" & Rand(1000000000))
Next
Print words.Sort()[250000]`,

  "fill and read a Collection of a million keys": `Dim seen As New Collection
For i = 1 To 1000000
  seen["key" & i] = i Mod 7
Next
For i = 1 To 1000000
  total += seen["key" & i]
Next
Print total`,

  "Format": `For i = 1 To 1000000
  total += Len(Format(i * 1.37, "#,##0.00")) + Len(Format(i, "000000"))
Next
Print total`,

  "Replace": `For i = 1 To 2000000
  total += Len(Replace("GET /page/" & i & " HTTP/1.1", "/page/", "/p/"))
Next
Print total`,

  [GROW]: `Dim text As String
For i = 1 To 100000
  text &= "item " & i & ";"
  total += InStr(text, ";", Max(1, Len(text) - 100)) Mod 10
  total += Len(Trim(Mid(text, Len(text) \\ 2, 20)))
  If i Mod 100 = 0 Then Mid(text, i, 1) = "#"
  If i Mod 1000 = 0 Then text = Replace(text, "item " & (i \\ 1000), "done")
Next
Print total;; Len(text)`,

  "append 3,000,000 lines": `Dim text As String
For i = 1 To 3000000
  text &= "line " & i & "\\n"
Next
Print Len(text);; InStr(text, "line 2999999")`,

  "append 3,000,000 pieces, looking at the end": `Dim text As String
For i = 1 To 3000000
  text &= Chr(65 + i Mod 26)
  If Right(text) = "Z" Then Inc total
Next
Print total;; Len(text)`,

  "Extern calls with numbers": `For i = 1 To 2000000
  If CCos(CAbs(-i)) > 0 Then Inc total
Next
Print total`,

  "Extern calls with a string": `For i = 1 To 2000000
  total += strlen("user" & i)
Next
Print total`,

  "add to, take apart and format dates": `Dim moment As Date = Date(2000, 1, 1)
For i = 1 To 1000000
  moment = DateAdd(moment, gb.Minute, 97)
  total += Month(moment) + WeekDay(moment) + Len(Format(moment, "yyyy-mm-dd hh:nn"))
Next
Print total;; DateDiff(Date(2000, 1, 1), moment, gb.Day)`,

  "Match and Like": `For i = 1 To 1000000
  If ("user" & i & "@example") Match "^[a-z]+\\\\d*7@" Then Inc total
  If ("file" & i & ".txt") Like "*7.TXT" Then Inc total
Next
Print total`,
};

export default async function (bench: Bench): Promise<void> {
  for (const [name, body] of Object.entries(PROGRAMS)) {
    const path = bench.write(
      "values.gsh",
      `${HEAD}Public Sub Main()\nDim i, total As Integer\nRandomize 1\n${body}\nEnd\n`,
    );
    await bench.compare({
      name,
      gsh: [bench.gsh, path],
      peer: { name: "gbs3", argv: ["gbs3", path] },
      target: { faster: name === GROW ? 0.25 : 1 },
    });
  }
}
