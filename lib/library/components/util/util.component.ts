// Of gb.util, the class CsvFile, and Unix times.
import { type Bytes, fromText, lowerCase, toText } from "../../../os/bytes.ts";
import { readFile } from "../../../os/files.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { toString } from "../../../runtime/convert.ts";
import { GbError } from "../../../runtime/errors.ts";
import { type Long, type Variant } from "../../../runtime/types.ts";
import { OpenMode } from "../../../syntax/modes.ts";
import { GbArray, stringArray, variants } from "../../arrays/array.ts";
import { Collection } from "../../collections/collection.ts";
import { CompareMode } from "../../comparing/compare.ts";
import { type File, readingPath } from "../../files/file.ts";
import { open } from "../../files/open.ts";
import { readError, streamClosed, writeError } from "../../streams/failures.ts";
import { convertCharset } from "../../text/charsets.ts";
import { changeCase } from "../../text/utf8.ts";
import { decode, type Row, tableIn } from "./csv_table.ts";
import { each } from "../members.ts";
import { dateFromUnix, dateToUnix } from "../../../runtime/values/dates.ts";

function quote(value: Bytes, separator: Bytes = ",", escape: Bytes = '"'): Bytes {
  if (![separator, escape, " ", "\n", "\r"].some((special) => value.includes(special))) {
    return value;
  }
  return escape + value.replaceAll("\r", "").replaceAll(escape, () => escape + escape) + escape;
}

function withoutDiacritics(name: Bytes): Bytes {
  return fromText(toText(name).normalize("NFD").replace(/[\u0300-\u036f]/g, "").normalize());
}

class CsvFile extends GbObject {
  Line = 0;
  KeepNames = false;
  #separator: Bytes | undefined;
  #fields: Bytes[] | undefined;
  /** For a file that is read: its bytes, until the first use makes rows of them. */
  #input: Bytes | Iterator<Row, undefined> | undefined;
  #header: Row | undefined;
  /** The row that `Eof` has looked at. */
  #next: Row | undefined;
  readonly #output: File | undefined;

  constructor(
    private readonly path: Bytes,
    separator?: Bytes,
    public Escape: Bytes = '"',
    public Charset: Bytes = "",
    public NoDiacritics = false,
    creates = false,
  ) {
    super();
    this.#separator = separator;
    if (creates) this.#output = open(path, OpenMode.output | OpenMode.create);
    else this.#input = readingPath(path, readFile);
  }

  override get gbClass(): GbClass {
    return CSV_FILE;
  }

  #peek(): Row | undefined {
    if (this.#input === undefined) return this.#output ? readError() : streamClosed();
    try {
      if (typeof this.#input === "string") {
        const [text, charset] = decode(this.#input, this.Charset);
        this.Charset = charset;
        [this.#input, this.#separator] = tableIn(text, this.#separator, this.Escape);
        this.#header = this.#input.next().value;
      }
      return this.#next ??= this.#input.next().value;
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      throw new GbError(`${this.path}: ${error.message}`, error.code, error.hint);
    }
  }

  /** A column without a name, or whose name a later one takes, goes by its number: `#2`. */
  #names(): Bytes[] {
    if (this.#fields || this.#output) return this.#fields ?? [];
    this.#peek();
    this.Line = this.#header?.number ?? 1;
    const cells = this.#header?.cells ?? [];
    const names = cells.slice(0, cells.findLastIndex(Boolean) + 1).map((cell) => {
      if (this.KeepNames) return cell;
      const name = changeCase(cell.replace(/[\t-\r ]+/g, " "), false);
      return this.NoDiacritics ? withoutDiacritics(name) : name;
    });
    const places = new Map(names.map((name, i) => [lowerCase(name), i]));
    return this.#fields = names.map((name, i) =>
      name && places.get(lowerCase(name)) === i ? name : `#${i}`
    );
  }

  Read(): Collection | null {
    const [names, row] = [this.#names(), this.#peek()];
    if (!row) return null;
    this.#next = undefined;
    this.Line = row.number;
    const values = new Collection(CompareMode.IgnoreCase);
    row.cells.forEach((cell, i) => values._put(cell, names[i] ?? `#${i}`));
    return values;
  }

  Write(row: Variant): void {
    if (!this.#output) writeError();
    const names = this.#fields;
    if (!names) throw new GbError("The Field property must be set first");
    if (!(row instanceof GbArray || row instanceof Collection)) {
      throw new GbError("Type mismatch. Collection or Array expected");
    }
    const values = row instanceof GbArray ? variants(row) : names.map((name) => row._get(name));
    if (values.length > names.length) {
      throw new GbError(
        "Bad number of columns",
        -1,
        `${values.length} values for ${names.length} fields`,
      );
    }
    const cells = names.map((_, i) => toString(values[i] ?? null));
    if (this.Line === 0) this.#writeRow(names);
    this.#writeRow(cells);
  }

  #writeRow(cells: readonly Bytes[]): void {
    const { Separator, Escape, Charset } = this;
    const line = `${cells.map((cell) => quote(cell, Separator, Escape)).join(Separator)}\n`;
    const bytes = Charset ? convertCharset(line, "UTF-8", Charset) : line;
    const repeatsMark = this.Line > 0 && /^utf-?16$/i.test(Charset);
    this.#output!.write(repeatsMark ? bytes.slice(2) : bytes);
    this.Line++;
  }

  Close(): void {
    this.#input = undefined;
    this.#output?.Close();
  }

  get Eof(): boolean {
    return this.#output !== undefined || this.#peek() === undefined;
  }

  get Separator(): Bytes {
    return this.#separator || ",";
  }

  set Separator(separator: Bytes) {
    this.#separator = separator;
  }

  get Fields(): GbArray | null {
    return stringArray([...this.#names()]);
  }

  set Fields(names: GbArray | null) {
    if (!this.#output) throw new GbError("Read-only property");
    if (!names?.count) throw new GbError("Bad number of columns");
    this.#fields = variants(names).map(toString);
  }

  get Columns(): GbArray | null {
    return this.Fields;
  }

  set Columns(names: GbArray | null) {
    this.Fields = names;
  }
}

const DIALECT = "Optional Separator As String, Escape As String";

function opener(creates: boolean) {
  return (path: Bytes, separator?: Bytes, escape?: Bytes, charset?: Bytes, plain?: boolean) =>
    new CsvFile(path, separator, escape, charset, plain, creates);
}

const CSV_FILE: NativeClass = new NativeClass({
  name: "CsvFile",
  help: "Reads a CSV file as one Collection for each row, or writes one.",
  members: [
    `_new(Path As String, ${DIALECT}, Charset As String, NoDiacritics As Boolean)`,
    `Static Open(Path As String, ${DIALECT}, Charset As String) As CsvFile`,
    `Static Create(Path As String, ${DIALECT}, Charset As String) As CsvFile`,
    `Static Quote(Value As String, ${DIALECT}) As String`,
    "Close()",
    "Read() As Collection",
    "Write(Line As Variant)",
    ...each("* As String[]", "Columns Fields"),
    ...each("* As String", "Charset Escape Separator"),
    ...each("* As Boolean", "KeepNames NoDiacritics"),
    "Read Eof As Boolean",
    "Read Line As Integer",
  ],
  statics: { Open: opener(false), Create: opener(true), Quote: quote },
  create: opener(false),
  instances: CsvFile,
});

const DATE = new NativeClass({
  name: "Date",
  help: "Converts between a date and the seconds since 1970.",
  members: [
    "Static FromUnixTime(UnixTime As Long) As Date",
    "Static ToUnixTime(Date As Date) As Long",
  ],
  omitted: "DaysInMonth EasterDay FromRFC822 FromUTC IsWeekEnd ToISO8601 ToRFC822 ToUTC".split(" "),
  statics: {
    FromUnixTime: (seconds: Long) => dateFromUnix(Number(seconds) * 1000),
    ToUnixTime: (date: number) => Math.floor(dateToUnix(date) / 1000),
  },
});

/** Without it, `Shell.MkDir` would be taken for the function `Shell$`. */
const SHELL = new NativeClass({
  name: "Shell",
  help: "gsh leaves its members out. The commands mkdir -p, mv and rm -r do their work.",
  members: [],
  omitted: ["MkDir", "Move", "RmDir"],
});

export const CLASSES: NativeClass[] = [CSV_FILE, DATE, SHELL];
