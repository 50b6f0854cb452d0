import type { DatabaseSync, StatementSync } from "node:sqlite";
import { type Bytes, fromBuffer, toBuffer } from "../os/bytes.ts";
import {
  attemptSqlite,
  DatabaseError,
  type OpenMode,
  openSqlite,
  sqliteInMemory,
  uriOf,
} from "../os/sqlite.ts";

/** Strings are stored as blobs, because SQLite's text cannot hold every byte. */
export type Column = Bytes | number | null;

/** How long to wait for a lock whose holder makes no progress, in milliseconds. */
export const PATIENCE = 15_000;

function bind(values: Column[]): (Uint8Array | number | null)[] {
  return values.map((value) => typeof value === "string" ? toBuffer(value) : value);
}

function decodeRow<Row>(row: Record<string, unknown>): Row {
  for (const name in row) {
    const value = row[name];
    if (value instanceof Uint8Array) row[name] = fromBuffer(value);
  }
  return row as Row;
}

/** One connection to SQLite, in terms of bytes. Every failure is a `DatabaseError`. */
export class Database {
  readonly #connection: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();

  private constructor(connection: DatabaseSync) {
    this.#connection = connection;
  }

  /** Opens a file that exists. */
  static open(path: Bytes, mode: OpenMode, patience: number = PATIENCE): Database {
    return new Database(openSqlite(path, mode, patience));
  }

  static inMemory(): Database {
    return new Database(sqliteInMemory());
  }

  /** Opens a file for the time of `use`. */
  static using<T>(path: Bytes, mode: OpenMode, use: (database: Database) => T): T {
    const database = Database.open(path, mode);
    try {
      return use(database);
    } finally {
      database.close();
    }
  }

  exec(sql: string): void {
    attemptSqlite(() => this.#connection.exec(sql));
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: Column[]): number {
    return attemptSqlite(() => Number(this.#prepare(sql).run(...bind(values)).changes));
  }

  get<Row>(sql: string, ...values: Column[]): Row | undefined {
    const row = attemptSqlite(() => this.#prepare(sql).get(...bind(values)));
    return row && decodeRow<Row>(row);
  }

  all<Row>(sql: string, ...values: Column[]): Row[] {
    return attemptSqlite(() => this.#prepare(sql).all(...bind(values))).map(decodeRow<Row>);
  }

  /** The first column of the first row. */
  value<T extends Column>(sql: string, ...values: Column[]): T | undefined {
    const row = this.get<Record<string, T>>(sql, ...values);
    return row && Object.values(row)[0];
  }

  /** Runs queries that all see the same moment. */
  snapshot<T>(queries: () => T): T {
    return this.#within("BEGIN", queries);
  }

  /** Makes all of the changes or none. */
  transaction<T>(changes: () => T): T {
    return this.#within("BEGIN IMMEDIATE", changes);
  }

  /** Writes a compact copy into an empty file. */
  copyTo(path: Bytes): void {
    attemptSqlite(() => this.#connection.prepare("VACUUM INTO ?").run(uriOf(path)));
  }

  /** Writes every page anew, so that no stale bytes stay between the rows. */
  compact(): void {
    this.exec("PRAGMA temp_store = MEMORY; VACUUM");
  }

  /** Lets the queries of `use` read another file as the schema `other`. */
  attaching<T>(path: Bytes, use: () => T): T {
    attemptSqlite(() =>
      this.#connection.prepare("ATTACH ? AS other").run(`${uriOf(path)}?immutable=1`)
    );
    try {
      return use();
    } finally {
      this.exec("DETACH other");
    }
  }

  /** Reads every page. */
  isSound(): boolean {
    try {
      return this.value("PRAGMA integrity_check(1)") === "ok";
    } catch (error) {
      if (error instanceof DatabaseError && error.isDamage) return false;
      throw error;
    }
  }

  close(): void {
    this.#statements.clear();
    attemptSqlite(() => this.#connection.close());
  }

  #prepare(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, statement = this.#connection.prepare(sql));
    return statement;
  }

  #within<T>(begin: string, body: () => T): T {
    if (this.#connection.isTransaction) return body();
    this.run(begin);
    try {
      const result = body();
      this.run("COMMIT");
      return result;
    } finally {
      if (this.#connection.isTransaction) this.run("ROLLBACK");
    }
  }
}
