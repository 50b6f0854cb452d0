import type { Bytes } from "../os/bytes.ts";
import { box, type Primitive, unbox } from "../runtime/types.ts";
import { type Cell, type CellFile, livesInCell } from "./cells.ts";
import { valueFromText, valueToText } from "./codec.ts";
import type { Database } from "./database.ts";

/**
 * What the database holds about a variable, but for its value. An unset one keeps its row and its
 * cell until a new name needs them.
 */
export interface Row {
  readonly cell: number;
  readonly name: Bytes;
  /** The name of the value's type, `DELETED` or `CLEARED`. */
  readonly type: Bytes;
  /** The length of the stored value. */
  readonly size: number;
  readonly changed: number;
  /** New at each change that outdates the cell. */
  readonly stamp: number;
  /** New when the value is replaced, but not when a piece is appended. */
  readonly origin: number;
}

/** Unset for good. */
export const DELETED = "(deleted)";
/** Unset until its saved file is read again. */
export const CLEARED = "(cleared)";

export const SELECT_ROWS = "SELECT cell, name, type, size, changed, stamp, origin FROM variables";

/** SQL for a new stamp, which a float64 holds exactly. */
export const NEW_STAMP = `(random() & ${2 ** 52 - 1}) + 1`;

export function newStamp(): number {
  return Math.floor(Math.random() * 2 ** 52) + 1;
}

export function isSet(row: Row | undefined): row is Row {
  return row !== undefined && row.type !== DELETED && row.type !== CLEARED;
}

/** The row's cell, if that holds the newest part of its value. */
export function cellOf(row: Row, cells: CellFile | undefined): Cell | undefined {
  const cell = cells?.find(row.cell);
  return cell?.stamp === row.stamp ? cell : undefined;
}

export interface VariableStatus {
  readonly name: Bytes;
  readonly type: Bytes;
  /** The length of a String, or of any other value as it is stored. */
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly changed: number;
}

export function statusOf(row: Row, cell: Cell | undefined): VariableStatus {
  const size = livesInCell(row.type) && cell
    ? valueToText(box(cell.read(row.type)!, row.type as Primitive)).length
    : row.size + (cell?.tailLength ?? 0);
  return { name: row.name, type: row.type, size, changed: cell?.changed ?? row.changed };
}

/** The stored text from a position on. Only 0 and the start of a piece are positions. */
export function readBody(database: Database, row: Row, from = 0): Bytes {
  let body = from === 0
    ? database.value<Bytes>("SELECT value FROM variables WHERE cell = ?", row.cell)!
    : "";
  if (from + body.length < row.size) {
    const query = "SELECT text FROM pieces WHERE cell = ? AND position >= ? ORDER BY position";
    for (const { text } of database.all<{ text: Bytes }>(query, row.cell, from)) body += text;
  }
  return body;
}

/** Replaces a value, or adds a variable. */
export function writeRow(database: Database, key: Bytes, row: Row, body: Bytes): void {
  const { cell, name, type, size, changed, stamp, origin } = row;
  database.run(
    `INSERT INTO variables VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (cell) DO UPDATE
      SET name = ?3, type = ?4, size = ?5, changed = ?6, stamp = ?7, origin = ?8, value = ?9`,
    ...[cell, key, name, type, size, changed, stamp, origin, body],
  );
  database.run("DELETE FROM pieces WHERE cell = ?", cell);
}

/** Appends to a String, at a cost that does not depend on its length, and gives the new row. */
export function appendPiece(database: Database, row: Row, text: Bytes, changed: number): Row {
  const next = { ...row, size: row.size + text.length, changed, stamp: newStamp() };
  // SQLite rewrites a whole row to change one column, so the row must not hold the text.
  database.run(
    "INSERT INTO pieces SELECT cell, 0, value FROM variables WHERE cell = ? AND length(value) > 0",
    row.cell,
  );
  database.run("INSERT INTO pieces VALUES (?, ?, ?)", row.cell, row.size, text);
  database.run(
    "UPDATE variables SET size = ?, changed = ?, stamp = ?, value = x'' WHERE cell = ?",
    ...[next.size, changed, next.stamp, row.cell],
  );
  return next;
}

/** Copies into the database what only a row's cell holds. A number's cell stays valid. */
function absorbCell(database: Database, row: Row, cell: Cell): void {
  const live = cell.read(row.type);
  if (livesInCell(row.type)) {
    const body = valueToText(box(live!, row.type as Primitive));
    database.run(
      "UPDATE variables SET value = ?1, size = ?2, changed = ?3 WHERE cell = ?4 AND value != ?1",
      ...[body, body.length, cell.changed, row.cell],
    );
  } else if (row.type === "String" && live !== "") {
    appendPiece(database, row, live as Bytes, cell.changed);
  }
}

/** Copies into a database all that only the cells hold. */
export function absorbCells(database: Database, rows: Row[], cells: CellFile | undefined): void {
  for (const row of rows) {
    const cell = cellOf(row, cells);
    if (cell) absorbCell(database, row, cell);
  }
}

/** Makes a cell continue its row, if it does not. Needs the write lock, and a closed gate. */
export function refillCell(database: Database, row: Row, cell: Cell): void {
  if (cell.stamp === row.stamp) return row.type === "Integer" ? cell.unseal() : undefined;
  const number = livesInCell(row.type)
    ? unbox(valueFromText(readBody(database, row), () => undefined))
    : undefined;
  cell.fill(row, number);
}
