// Finds the table in a CSV file as spreadsheets and people save it.
import { type Bytes, fromText, isAscii, toBuffer, toText } from "../../../os/bytes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { trimEnd, trimStart } from "../../strings/strings.ts";
import { convertCharset } from "../../text/charsets.ts";

export interface Row {
  readonly cells: Bytes[];
  /** As a spreadsheet counts: from 1, with the blank rows. */
  readonly number: number;
}

export interface Dialect {
  readonly separator: Bytes;
  readonly escape: Bytes;
}

const SEPARATORS = [",", ";", "\t", "|"];
const SAMPLE_ROWS = 30;
const WORKBOOK_MARKS = ["PK\x03\x04", "\xD0\xCF\x11\xE0"];
const NO_BREAK_SPACE = "\xC2\xA0";

/** The file as UTF-8 without a byte order mark, and the character set that it was in. */
export function decode(bytes: Bytes, given: Bytes): [text: Bytes, charset: Bytes] {
  if (WORKBOOK_MARKS.some((mark) => bytes.startsWith(mark))) {
    throw new GbError("Not a CSV file", -1, "it is a workbook or an archive; save it as CSV");
  }
  const charset = given ||
    (/^(\xFF\xFE|[^\0]\0)/.test(bytes)
      ? "UTF-16LE"
      : /^(\xFE\xFF|\0)/.test(bytes)
      ? "UTF-16BE"
      : "");
  const text = (charset ? convertCharset(bytes, charset, "UTF-8") : bytes)
    .replace(/^(\xEF\xBB\xBF)+/, "");
  if (charset || isUtf8(text)) return [text, charset];
  // Line by line, since files that were joined may differ.
  const windows = new TextDecoder("windows-1252");
  const convert = (line: Bytes) => isUtf8(line) ? line : fromText(windows.decode(toBuffer(line)));
  return [text.replace(/[^\r\n]+/g, convert), "WINDOWS-1252"];
}

function isUtf8(bytes: Bytes): boolean {
  return isAscii(bytes) || fromText(toText(bytes)) === bytes;
}

/** The rows that are not blank. Only a quote that starts a cell is special. */
function* rowsOf(text: Bytes, { separator, escape }: Dialect): Generator<Row, undefined> {
  const ends = new RegExp(`${RegExp.escape(separator)}|\r\n?|\n|$`, "g");
  for (let at = 0, number = 1; at < text.length; number++) {
    const cells: Bytes[] = [];
    for (let end = separator; end === separator;) {
      let cell = "";
      while (text[at] === " " && separator !== " ") at++;
      for (let isFirst = true; escape && text.startsWith(escape, at); isFirst = false) {
        const closer = text.indexOf(escape, at + escape.length);
        if (closer < 0) throw new GbError(`Unclosed quote in row ${number}`);
        cell += text.slice(isFirst ? at + escape.length : at, closer).replaceAll("\r\n", "\n");
        at = closer + escape.length;
      }
      ends.lastIndex = at;
      const found = ends.exec(text)!;
      cell += text.slice(at, found.index);
      cells.push(trimEnd(trimStart(cell.replaceAll(NO_BREAK_SPACE, " "))));
      [end] = found;
      at = found.index + end.length;
    }
    if (cells.some(Boolean)) yield { cells, number };
  }
}

function sampleOf(text: Bytes, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  try {
    for (const row of rowsOf(text, dialect).take(SAMPLE_ROWS)) rows.push(row);
  } catch (error) {
    // Reading reports it, if this dialect is the file's.
    if (!(error instanceof GbError)) throw error;
  }
  return rows;
}

/** How many rows of titles or comments stand above the header. */
function titleCount(sample: readonly Row[]): number {
  const isTitle = ({ cells }: Row) => cells[0].startsWith("# ") || !cells.slice(1).some(Boolean);
  const count = sample.findIndex((row) => !isTitle(row));
  const [header, next] = sample.slice(count);
  const isHeader = count > 0 && next?.cells.length === header.cells.length &&
    !header.cells.some((cell) => /^[-+]?[\d.,]+$/.test(cell));
  return isHeader ? count : 0;
}

/** The separator that makes the most rows as wide as the header, and then the widest. */
function guessSeparator(text: Bytes, escape: Bytes): Bytes {
  const scored = SEPARATORS.map((separator) => {
    const sample = sampleOf(text, { separator, escape });
    const widths = sample.slice(titleCount(sample)).map(({ cells }) => cells.length);
    const fitting = widths.filter((width) => width > 1 && width === widths[0]).length;
    return { separator, fitting, width: fitting && widths[0] };
  });
  return scored.sort((a, b) => b.fitting - a.fitting || b.width - a.width)[0].separator;
}

/** The header and then the other rows, with the separator that was given, stated or guessed. */
export function tableIn(
  text: Bytes,
  given: Bytes | undefined,
  escape: Bytes,
): [rows: Iterator<Row, undefined>, separator: Bytes] {
  // Excel's way to state it.
  const [statement = "", stated] = /^"?sep=(.)"?(?=[\r\n])/i.exec(text) ?? [];
  const rest = text.slice(statement.length);
  const dialect = { separator: given || stated || guessSeparator(rest, escape), escape };
  return [rowsOf(rest, dialect).drop(titleCount(sampleOf(rest, dialect))), dialect.separator];
}
