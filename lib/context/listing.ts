// All variables at once. A call into SQLite costs more than a row, so many rows come as one text.
import type { Bytes } from "../os/bytes.ts";
import { box, type Primitive } from "../runtime/types.ts";
import { type CellFile, livesInCell } from "./cells.ts";
import type { Database } from "./database.ts";
import { IS_UNSET } from "./format.ts";
import { cellOf, type Row, statusOf, type VariableStatus } from "./rows.ts";
import { type Contents, Encoded } from "./variable.ts";

export interface Listed extends VariableStatus {
  /** Undefined if it has to be read by itself. */
  readonly contents: Contents | undefined;
}

const ROWS_AT_ONCE = 10_000;

/** Each row is its numbers and its type, each with a blank after it, then its name and its value. */
const SELECT_PAGE = `
  SELECT max(key) AS last, CAST(group_concat(
    format('%d %d %d %d %d %d %s ', cell, size, changed, stamp, length(name), length(value), type)
      || name || value, '') AS BLOB) AS text
  FROM (
    SELECT key, cell, size, changed, stamp, name, type, iif(size <= ?2, value, x'') AS value
    FROM variables WHERE key > ?1 AND NOT ${IS_UNSET} ORDER BY key LIMIT ${ROWS_AT_ONCE}
  )`;

function listedOf(row: Row, body: Bytes, cells: CellFile | undefined): Listed {
  const cell = cellOf(row, cells);
  const live = cell?.read(row.type);
  const { name, type, size, changed } = statusOf(row, cell);
  let contents: Contents | undefined;
  if (cell && cell.stamp !== row.stamp) contents = undefined;
  else if (cell && livesInCell(type)) contents = box(live!, type as Primitive);
  else if (body.length === row.size) {
    contents = type === "String" ? body + (live ?? "") : new Encoded(body);
  }
  return { name, type, size, changed, contents };
}

export function listVariables(
  database: Database,
  cells: CellFile | undefined,
  size: number,
): Listed[] {
  const listed: Listed[] = [];
  const readPage = (text: Bytes) => {
    let at = 0;
    const take = (length: number) => text.slice(at, at += length);
    const word = () => text.slice(at, (at = text.indexOf(" ", at) + 1) - 1);
    while (at < text.length) {
      const [cell, size, changed, stamp, nameLength, bodyLength] = [
        +word(),
        +word(),
        +word(),
        +word(),
        +word(),
        +word(),
      ];
      const row = { cell, size, changed, stamp, origin: 0, type: word(), name: take(nameLength) };
      listed.push(listedOf(row, take(bodyLength), cells));
    }
  };
  database.snapshot(() => {
    for (let last: Bytes | null = ""; last !== null;) {
      const page: { last: Bytes | null; text: Bytes | null } = database.get(
        SELECT_PAGE,
        last,
        size,
      )!;
      readPage(page.text ?? "");
      last = page.last;
    }
  });
  return listed;
}
