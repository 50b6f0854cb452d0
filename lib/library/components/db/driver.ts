// One open SQLite database.
import { DatabaseSync, type StatementColumnMetadata, type StatementSync } from "node:sqlite";
import { type Bytes, fromText, toText } from "../../../os/bytes.ts";
import { uriOf } from "../../../os/sqlite.ts";
import { GbError } from "../../../runtime/errors.ts";
import { Parameters } from "./sql.ts";
import type { Stored } from "./values.ts";

export interface Rows {
  readonly columns: readonly StatementColumnMetadata[];
  readonly rows: Stored[][];
}

/** Gambas has its own words for these of SQLite's codes. */
const WORDED: Readonly<Record<number, Bytes | undefined>> = {
  5: "The database file is locked",
  19: "Abort due to constraint violation",
};

/** What may stand before a statement. Deno crashes on one that is nothing else. */
const NO_STATEMENT = /^(?:[\t\n\f\r ;\ufeff]|--[^\n]*|\/\*[^]*?(?:\*\/|$))*/;

/** SQLite's own defaults, which Deno changes. */
const DEFAULTS = { enableForeignKeyConstraints: false, enableDoubleQuotedStringLiterals: true };

const MOST_KEPT = 50;

export class Driver {
  /** SQLite's code for the outcome of the last statement. */
  error = 0;
  readonly #database: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();
  /** How many transactions are open inside the first. */
  #savepoints = 0;

  /** Without a path the database is in memory. `patience` is how long to wait for a lock, in seconds. */
  constructor(path: Bytes | undefined, patience: number) {
    const location = path ? `${uriOf(path)}?mode=rw` : ":memory:";
    const options = { ...DEFAULTS, timeout: Math.max(0, patience) * 1000 };
    this.#database = this.#attempt(
      "Cannot open database",
      () => new DatabaseSync(location, options),
    );
    try {
      // SQLite looks at the file only when it is asked something.
      this.run("PRAGMA schema_version", undefined, "Cannot open database");
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #attempt<T>(failure: Bytes, action: () => T): T {
    try {
      this.error = 0;
      return action();
    } catch (error) {
      if (!(error instanceof Error && "code" in error && error.code === "ERR_SQLITE_ERROR")) {
        throw error;
      }
      this.error = "errcode" in error ? Number(error.errcode) & 255 : 1;
      const [worded, cause] = [WORDED[this.error], fromText(error.message)];
      throw new GbError(`${failure}: ${worded ?? cause}`, -1, worded && cause);
    }
  }

  /** Runs one statement or several, and gives the rows of the last that has any. */
  run(sql: Bytes, parameters = new Parameters(), failure = "Query failed"): Rows {
    let rest = toText(sql);
    if (rest.includes("\0") || fromText(rest) !== sql) {
      throw new GbError(`${failure}: the SQL is not UTF-8 text`, -1, "pass such bytes as &1");
    }
    return this.#attempt(failure, () => {
      let result: Rows = { columns: [], rows: [] };
      while ((rest = rest.replace(NO_STATEMENT, "")) !== "") {
        const statement = this.#prepare(rest);
        rest = rest.slice(statement.sourceSQL.length);
        // Deno's `iterate` would take an error for the end of the rows.
        const rows = statement.all(parameters.values) as unknown as Stored[][];
        const columns = statement.columns();
        if (columns.length > 0) result = { columns, rows };
      }
      return result;
    });
  }

  /** The first statement of some SQL. */
  #prepare(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (statement) return statement;
    if (this.#statements.size >= MOST_KEPT) this.#statements.clear();
    this.#statements.set(sql, statement = this.#database.prepare(sql));
    statement.setReadBigInts(true);
    statement.setReturnArrays(true);
    statement.setAllowUnknownNamedParameters(true);
    return statement;
  }

  /** For a query about the schema: each row as text. Its parameters are `$1`, `$2`… */
  ask(sql: Bytes, ...names: Bytes[]): Bytes[][] {
    const parameters = new Parameters();
    for (const name of names) parameters.add(toText(name));
    return this.run(sql, parameters).rows.map((row) =>
      row.map((one) => fromText(String(one ?? "")))
    );
  }

  begin(): void {
    const isNested = this.#database.isTransaction;
    this.run(isNested ? "SAVEPOINT nested" : "BEGIN", undefined, "Unable to begin transaction");
    this.#savepoints = isNested ? this.#savepoints + 1 : 0;
  }

  end(how: "commit" | "rollback"): void {
    if (!this.#database.isTransaction) return;
    const nested = `${how === "rollback" ? "ROLLBACK TO nested; " : ""}RELEASE nested`;
    this.run(this.#savepoints > 0 ? nested : how, undefined, `Unable to ${how} transaction`);
    if (this.#savepoints > 0) this.#savepoints--;
  }

  close(): void {
    this.#database.close();
  }
}
