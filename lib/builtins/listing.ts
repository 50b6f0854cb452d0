// What the commands that list things have in common.
import type { Bytes } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import { print } from "../library/files/standard.ts";
import { layOutNames, layOutTable, outputColumns } from "../library/tables/layout.ts";
import { like } from "../library/text/like.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";

export function printLines(lines: readonly Bytes[]): void {
  for (const line of lines) print(null, `${line}\n`);
}

/** Prints a name on each line, or on a terminal several. */
export function printNames(names: readonly Bytes[]): void {
  const columns = outputColumns();
  printLines(columns ? layOutNames(names, columns) : names);
}

/** Prints rows in columns as wide as their widest entries, or as a terminal has room for. */
export function printTable(rows: readonly (readonly Bytes[])[]): void {
  const columns = outputColumns();
  if (columns) return printLines(layOutTable(rows, columns));
  const widths = rows[0]?.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, row[i].length), 0)
  );
  const line = (row: readonly Bytes[]) => row.map((text, i) => text.padEnd(widths[i])).join("  ");
  printLines(rows.map((row) => line(row).replace(/ +$/, "")));
}

/** The names that fit any pattern, or all if there is none. A pattern that fits none is an error. */
export function matching(
  names: readonly Bytes[],
  patterns: readonly Bytes[],
  what: Bytes,
): Bytes[] {
  const unmatched = patterns.find((pattern) => !names.some((name) => like(name, pattern)));
  if (unmatched !== undefined) {
    throw new GbError(withHint(`there is no ${what} '${unmatched}'`, didYouMean(unmatched, names)));
  }
  return names.filter((name) => patterns.length === 0 || patterns.some((one) => like(name, one)));
}
