import type { Bytes } from "../os/bytes.ts";
import { ContextError, type Store } from "./store.ts";

export interface HistoryEntry {
  readonly number: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly text: Bytes;
}

/** A typed line must not wait long for a stopped shell, in milliseconds. */
const PATIENCE = 250;

/** The blocks typed in all shells, numbered in order. */
export class History {
  #unwritten: Omit<HistoryEntry, "number">[] = [];

  constructor(private readonly store: Store) {}

  /** Keeps the last `limit` entries. One that cannot be written now goes with the next. */
  add(text: Bytes, limit: number): void {
    this.#unwritten.push({ time: Date.now(), text });
    try {
      this.store.write((database) => {
        for (const { time, text } of this.#unwritten) {
          database.run("INSERT INTO history (time, text) VALUES (?, ?)", time, text);
        }
        database.run("DELETE FROM history WHERE number <= last_insert_rowid() - ?", limit);
      }, PATIENCE);
      this.#unwritten = [];
    } catch (error) {
      if (!(error instanceof ContextError)) throw error;
    }
  }

  /** The last entries, oldest first. */
  recent(count: number): HistoryEntry[] {
    const limit = Number.isFinite(count) ? Math.max(Math.floor(count), 0) : -1;
    const query = "SELECT * FROM history ORDER BY number DESC LIMIT ?";
    return this.store.readOr([], (database) => database.all<HistoryEntry>(query, limit)).reverse();
  }

  /** The first entries that follow a number. */
  after(number: number, count: number): HistoryEntry[] {
    const query = "SELECT * FROM history WHERE number > ? ORDER BY number LIMIT ?";
    return this.store.readOr([], (database) => database.all(query, number, count));
  }

  /** The texts of the entries after `first` up to `last`, as one blob because there may be many. */
  texts(first: number, last: number): Bytes[] {
    const query = `SELECT CAST(group_concat(text, x'00' ORDER BY number) AS BLOB) FROM history
      WHERE number > ? AND number <= ?`;
    return this.store.readOr(undefined, (database) => database.value<Bytes>(query, first, last))
      ?.split("\0") ?? [];
  }

  get(number: number): HistoryEntry | undefined {
    const query = "SELECT * FROM history WHERE number = ?";
    return this.store.readOr(undefined, (database) => database.get(query, number));
  }

  /** Overwrites the text too, because a history is often cleared to be rid of a secret. */
  clear(): void {
    this.store.locked((database) =>
      database.exec(`PRAGMA secure_delete = ON; DELETE FROM history; PRAGMA secure_delete = OFF`)
    );
    this.#unwritten = [];
  }
}
