import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { CellFile } from "./cells.ts";
import type { Database } from "./database.ts";
import {
  absorbCell,
  cellOf,
  CLEARED,
  isSet,
  NEW_STAMP,
  refillCell,
  type Row,
  SELECT_ROWS,
  statusOf,
  type VariableStatus,
} from "./rows.ts";
import type { Store } from "./store.ts";
import { StoredVariable } from "./variable.ts";

/** Leaving must not wait long for a stopped shell, in milliseconds. */
const PATIENCE = 250;

/** Copies into a database all that only the cells hold. */
export function absorbCells(database: Database, rows: Row[], cells: CellFile | undefined): void {
  for (const row of rows) {
    const cell = cellOf(row, cells);
    if (cell) absorbCell(database, row, cell);
  }
}

/** The variables of the context. */
export class VariableTable {
  /** The cells that this process may have put ahead of the database. */
  readonly #changedCells = new Set<number>();
  readonly #reportCell = (index: number): void => void this.#changedCells.add(index);

  constructor(private readonly store: Store) {}

  /** Each caller gets its own, which remembers what it has read. */
  named(name: Bytes): StoredVariable {
    return new StoredVariable(this.store, name, this.#reportCell);
  }

  /** Those that are set, sorted by name. */
  list(): VariableStatus[] {
    return this.store.read((database) => database.all<Row>(`${SELECT_ROWS} ORDER BY key`))
      .filter(isSet)
      .map((row) => statusOf(row, cellOf(row, this.store.cells)));
  }

  /** Unsets the variables whose names in lower case pass a test, in one step. */
  clear(isCleared: (key: Bytes) => boolean): void {
    const unset =
      `UPDATE variables SET type = ?, size = 0, value = x'', stamp = ${NEW_STAMP}, origin = 0`;
    this.rewrite((database) => {
      for (const { name, cell } of database.all<Row>(SELECT_ROWS)) {
        if (!isCleared(lowerCase(name))) continue;
        database.run("DELETE FROM pieces WHERE cell = ?", cell);
        database.run(`${unset} WHERE cell = ?`, CLEARED, cell);
      }
    });
  }

  /** Changes any rows in one transaction, while other shells go on. Changed rows need new stamps. */
  rewrite(change: (database: Database) => void): void {
    this.store.locked((database) => {
      const cells = this.store.cells!;
      cells.closeAll();
      database.transaction(() => change(database));
      this.#reopen(database, database.all(SELECT_ROWS));
      cells.names.open();
    });
  }

  /** Brings the database up to what this process has put into cells, so that it can stand alone. */
  settle(): void {
    if (this.#changedCells.size === 0) return;
    this.store.locked((database) => {
      const cells = this.store.cells!;
      const rows = () =>
        [...this.#changedCells].flatMap((index) =>
          database.all<Row>(`${SELECT_ROWS} WHERE cell = ?`, index)
        );
      const before = rows();
      for (const row of before) cells.find(row.cell)?.gate.close();
      database.transaction(() => absorbCells(database, before, cells));
      this.#reopen(database, rows());
    }, PATIENCE);
  }

  #reopen(database: Database, rows: Row[]): void {
    for (const row of rows) {
      const cell = this.store.cells!.reserve(row.cell);
      cell.gate.close();
      refillCell(database, row, cell);
      cell.gate.open();
    }
  }
}
