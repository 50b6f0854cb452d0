import { DatabaseSync } from "node:sqlite";
import { type Bytes, fromText } from "./bytes.ts";

/** `immutable` takes no lock and makes no file, but does not see the write-ahead log. */
export type OpenMode = "mode=rwc" | "mode=rw" | "mode=ro" | "immutable=1";

export class DatabaseError extends Error {
  /** Deno leaves the code out of some errors, so SQLite's fixed messages have to tell. */
  get isDamage(): boolean {
    return /malformed|not a database|unsupported file format|no such (table|column)|no column/
      .test(this.message);
  }

  get isBusy(): boolean {
    return this.message.includes("is locked");
  }
}

/** A path as a URI, which is how bytes that are not UTF-8 can reach SQLite. */
export function uriOf(path: Bytes): string {
  const escape = (byte: Bytes) => "%" + byte.charCodeAt(0).toString(16).padStart(2, "0");
  return "file:" + path.replace(/\/+/g, "/").replace(/[^\w/.-]/g, escape);
}

function translate(error: unknown): unknown {
  const isSqlite = error instanceof Error && "code" in error && error.code === "ERR_SQLITE_ERROR";
  return isSqlite ? new DatabaseError(fromText(error.message.replace(/: file:.*/, ""))) : error;
}

/** Runs calls of `node:sqlite`, whose failures become a `DatabaseError`. */
export function attemptSqlite<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw translate(error);
  }
}

/** `timeout` is how long to wait for a lock, in milliseconds. */
export function openSqlite(path: Bytes, mode: OpenMode, timeout: number): DatabaseSync {
  // By itself, `immutable` would make a file that is missing.
  const query = mode === "immutable=1" ? `mode=ro&${mode}` : mode;
  return attemptSqlite(() => new DatabaseSync(`${uriOf(path)}?${query}`, { timeout }));
}

export function sqliteInMemory(): DatabaseSync {
  return attemptSqlite(() => new DatabaseSync(":memory:"));
}
