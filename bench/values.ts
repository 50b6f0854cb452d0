import type { Bench } from "./harness.ts";

/** Loops that Gambas spends in its C library, so they have no target. Each is the body of `Main`. */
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

  "Format, Replace and InStr": `For i = 1 To 1000000
  total += InStr(Replace(Format(i / 8, "0.00"), ".", ","), ",")
Next
Print total`,

  "append 3,000,000 pieces, looking at the end": `Dim text As String
For i = 1 To 3000000
  text &= Chr(65 + i Mod 26)
  If Right(text) = "Z" Then Inc total
Next
Print total;; Len(text)`,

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
      `Use "gb.pcre"\nPublic Sub Main()\nDim i, total As Integer\nRandomize 1\n${body}\nEnd\n`,
    );
    await bench.compare({
      name,
      gsh: [bench.gsh, path],
      peer: { name: "gbs3", argv: ["gbs3", path] },
    });
  }
}
