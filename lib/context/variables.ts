import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Database } from "./database.ts";
import { absorbCells, CLEARED, NEW_STAMP, refillCell, type Row, SELECT_ROWS } from "./rows.ts";
import { SHORT_PATIENCE, type Store } from "./store.ts";
import { StoredVariable, type VariableHost } from "./variable.ts";
import { CellPool } from "./cell_pool.ts";
import { Listener, Watch } from "./watching.ts";
import { type Listed, listVariables } from "./listing.ts";

/** The variables of the context. */
export class VariableTable {
  /** The cells that this process may have put ahead of the database. */
  readonly #changedCells = new Set<number>();
  readonly #host: VariableHost;
  #listener: Listener | undefined;

  constructor(private readonly store: Store) {
    const reportCell = (index: number) => void this.#changedCells.add(index);
    this.#host = { store, pool: new CellPool(store), reportCell };
  }

  /** Each caller gets its own, which remembers what it has read. */
  named(name: Bytes): StoredVariable {
    return new StoredVariable(this.#host, name);
  }

  watch(variable: StoredVariable): Watch {
    return new Watch(variable, this.#listener ??= new Listener(this.store));
  }

  /** Those that are set, sorted by name, with the values that are no larger than `size`. */
  list(size = -1): Listed[] {
    return this.store.read((database) => listVariables(database, this.store.cells, size));
  }

  /** Writes the database anew, so that nothing that was ever deleted stays between its rows. */
  compact(): void {
    this.store.locked((database) => {
      database.compact();
      this.store.scrub();
    });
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
      this.store.scrub();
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
    }, SHORT_PATIENCE);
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
