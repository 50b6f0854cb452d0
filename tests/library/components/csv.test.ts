import { Buffer } from "node:buffer";
import { expect } from "expect";
import { Sandbox } from "../../support/sandbox.ts";

const SHOW = `Use "gb.util"
For Each name As String In Dir("tables").Sort()
  Print name; ": ";
  Try Show("tables" &/ name)
  Print If(Error, Error.Text, "")
Next
Sub Show(path As String)
  Dim table As CsvFile = CsvFile.Open(path)
  Print table.Fields.Join("|");
  While Not table.Eof
    Print " "; JSON.Encode(table.Read());
  Wend
End`;

/** What a script reads from each file, by the file's name. */
async function read(files) {
  using box = new Sandbox();
  for (const [name, content] of Object.entries(files)) box.write(`tables/${name}`, content);
  const { stdout, stderr } = await box.gsh([box.write("show.gsh", SHOW)]);
  expect(stderr).toBe("");
  return Object.fromEntries(
    stdout.trimEnd().split("\n").map((line) => /^(.*?): ?(.*)/.exec(line).slice(1)),
  );
}

const CLEAN = 'city,note\nZurich,"a, b"\nKöln,"say ""hi""\nagain"\n';
const SEMICOLONS = 'city;note\nZurich;a, b\nKöln;"say ""hi""\nagain"\n';

Deno.test("a table reads the same however it was saved", async () => {
  const files = {
    clean: CLEAN,
    bom: `\ufeff${CLEAN}`,
    crlf: CLEAN.replaceAll("\n", "\r\n"),
    cr: CLEAN.replace(/\n(?!again)/g, "\r"),
    unended: CLEAN.trimEnd(),
    windows: Buffer.from(CLEAN, "latin1"),
    utf16: Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    utf16be: Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
    semicolons: SEMICOLONS,
    stated: `sep=;\n${SEMICOLONS}`,
    tabs: SEMICOLONS.replaceAll(";", "\t"),
    title: `Cities of 2024,\n\n${CLEAN}`,
    comment: `# saved on Monday, at noon, by cron\n${SEMICOLONS}`,
    blanks: `\n${CLEAN.replace("\nK", "\n\n,\nK")}\n , \n`,
    padded: 'City , NOTE,\n Zurich , "a, b" ,\nKöln,"say ""hi""\nagain",\n',
  };
  const rows = [{ city: "Zurich", note: "a, b" }, { city: "Köln", note: 'say "hi"\nagain' }];
  const table = ["city|note", ...rows.map((row) => JSON.stringify(row))].join(" ");
  expect(await read(files)).toEqual(
    Object.fromEntries(Object.keys(files).map((name) => [name, table])),
  );
});

Deno.test("no cell of an odd table is lost, and a broken one is an error", async () => {
  expect(
    await read({
      inches: 'size,n\n5" disk,1\n3" disk,2\n',
      extra: "a,b\n1,2,3\n",
      twice: "a,a\n1,2\n",
      single: "name\nann\nLee, Bo\ncy\n",
      headers: "a,b\n",
      empty: "",
      unclosed: 'a,b\n1,2\n"3,4\n5,6\n',
      workbook: "PK\x03\x04rest",
    }),
  ).toEqual({
    inches: 'size|n {"size":"5\\" disk","n":"1"} {"size":"3\\" disk","n":"2"}',
    extra: 'a|b {"a":"1","b":"2","#2":"3"}',
    twice: '#0|a {"#0":"1","a":"2"}',
    single: 'name {"name":"ann"} {"name":"Lee","#1":"Bo"} {"name":"cy"}',
    headers: "a|b",
    empty: "",
    unclosed: 'a|b {"a":"1","b":"2"}tables/unclosed: Unclosed quote in row 3',
    workbook: "tables/workbook: Not a CSV file",
  });
});

Deno.test("what is written with a separator and a charset reads back", async () => {
  using box = new Sandbox();
  const { stdout, stderr } = await box.code(`Use "gb.util"
    Dim table As CsvFile = CsvFile.Create("out.csv", ";", "\\"", "UTF-16")
    table.Fields = ["a", "b"]
    table.Write(["é;", "2"])
    table.Write(["3"])
    Try table.Write([1, 2, 3])
    Print Error.Text
    table.Close()
    iconv -f UTF-16 -t UTF-8 out.csv`);
  expect(stdout + stderr).toBe('Bad number of columns\na;b\n"é;";2\n3;\n');
});
