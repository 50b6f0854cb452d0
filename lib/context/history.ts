import type { Bytes } from "../os/bytes.ts";
import type { Column, Database } from "./database.ts";
import { Settings } from "./settings.ts";
import { ContextError, SHORT_PATIENCE, type Store } from "./store.ts";

export interface Outcome {
  readonly status: number;
  readonly seconds: number;
}

/** What is not known is null: an imported entry has no folder, and a running one no status. */
export interface HistoryEntry {
  readonly number: number;
  /** Milliseconds since 1970, or 0 for an imported entry that had no time. */
  readonly time: number;
  readonly text: Bytes;
  readonly folder: Bytes | null;
  readonly status: number | null;
  readonly seconds: number | null;
}

/** An entry as its shell knows it. Its number is 0 until it is written. */
export type Run = { -readonly [Field in keyof HistoryEntry]: HistoryEntry[Field] };

export type ImportedEntry = Pick<HistoryEntry, "time" | "text">;

export interface Filter {
  readonly first?: number;
  readonly last?: number;
  readonly folder?: Bytes;
  readonly status?: number;
  readonly notStatus?: number;
  readonly leastSeconds?: number;
  readonly prefix?: Bytes;
}

/** Of two entries that start alike, the one of higher rank is the better suggestion. */
export interface Match {
  readonly text: Bytes;
  readonly rank: number;
}

const CONDITIONS: Readonly<Record<keyof Filter, string>> = {
  first: "number >= ?",
  last: "number <= ?",
  folder: "folder = ?",
  status: "status = ?",
  notStatus: "status <> ?",
  leastSeconds: "seconds >= ?",
  prefix: "instr(text, ?) = 1",
};

/** How many entries are searched between two looks at the keyboard. */
const SLICE = 4000;

/** Not to have failed counts for more than the folder. */
const BEST_MATCH = `SELECT text, 2 * (ifnull(status, 0) = 0) + (folder IS ?) AS rank FROM history
  WHERE number > ? AND number <= ? AND text > ? AND text < ? AND rank > ? AND NOT instr(text, x'0a')
  ORDER BY rank DESC, number DESC LIMIT 1`;
const TOP_RANK = 3;

function newRun(time: number, text: Bytes, folder: Bytes | null): Run {
  return { number: 0, time, text, folder, status: null, seconds: null };
}

/** Without a number, it goes to the end. */
function insert(database: Database, entry: HistoryEntry): void {
  const { number, time, text, folder, status, seconds } = entry;
  database.run(
    "INSERT INTO history (number, time, text, folder, status, seconds) VALUES (?, ?, ?, ?, ?, ?)",
    ...[number || null, time, text, folder, status, seconds],
  );
}

function where(filter: Filter): [clause: string, values: Column[]] {
  const given = Object.entries(filter).filter(([, value]) => value !== undefined);
  const conditions = given.map(([name]) => CONDITIONS[name as keyof Filter]);
  return [`WHERE ${conditions.join(" AND ") || "true"}`, given.map(([, value]) => value)];
}

/** The blocks typed in all shells, numbered in order. */
export class History {
  readonly #settings: Settings;
  #unwritten: Run[] = [];

  constructor(private readonly store: Store) {
    this.#settings = new Settings(store);
  }

  /** Changes whenever entries go or come in any other way than by `add`. */
  get revision(): number {
    return this.#settings.get("history", "revision") ?? 0;
  }

  /** Keeps the last `limit` entries. One that cannot be written now goes with the next. */
  add(text: Bytes, limit: number, folder: Bytes | null = null): Run {
    const run = newRun(Date.now(), text, folder);
    this.#unwritten.push(run);
    const number = this.#writeIfPossible((database) => {
      for (const unwritten of this.#unwritten) insert(database, unwritten);
      database.run("DELETE FROM history WHERE number <= last_insert_rowid() - ?", limit);
      return database.value<number>("SELECT last_insert_rowid()");
    });
    if (number !== undefined) [run.number, this.#unwritten] = [number, []];
    return run;
  }

  /** Records how a block ended. It may have been deleted meanwhile, or moved up by an import. */
  finish(run: Run, outcome: Outcome): void {
    const { number, time, text, folder, status, seconds } = Object.assign(run, outcome);
    if (number === 0) return;
    this.#writeIfPossible((database) =>
      database.run(
        `UPDATE history SET folder = ?, status = ?, seconds = ? WHERE number =
          (SELECT number FROM history WHERE number >= ? AND time = ? AND text = ?)`,
        ...[folder, status, seconds, number, time, text],
      )
    );
  }

  /** The last entries that pass a filter, oldest first. */
  recent(count: number, filter: Filter = {}): HistoryEntry[] {
    const limit = Number.isFinite(count) ? Math.max(Math.floor(count), 0) : -1;
    const [clause, values] = where(filter);
    const query = `SELECT * FROM history ${clause} ORDER BY number DESC LIMIT ?`;
    return this.store.readOr([], (database) => database.all<HistoryEntry>(query, ...values, limit))
      .reverse();
  }

  /** The first entries that follow a number. */
  after(number: number, count: number): HistoryEntry[] {
    return this.recent(Infinity, { first: number + 1 }).slice(0, count);
  }

  /** The texts of the entries after `first` up to `last`, as one blob because there may be many. */
  texts(first: number, last: number): Bytes[] {
    const query = `SELECT CAST(group_concat(text, x'00' ORDER BY number) AS BLOB) FROM history
      WHERE number > ? AND number <= ?`;
    return this.store.readOr(undefined, (database) => database.value<Bytes>(query, first, last))
      ?.split("\0") ?? [];
  }

  get(number: number): HistoryEntry | undefined {
    return this.recent(1, { first: number, last: number })[0];
  }

  /** Looks for a line that goes on from `prefix`, and gives the best so far after each slice. */
  *search(prefix: Bytes, folder: Bytes): Generator<Match | undefined> {
    const bound = (end: "min" | "max") =>
      this.store.read((database) => database.value<number>(`SELECT ${end}(number) FROM history`));
    const first = bound("min") ?? 1;
    let best: Match | undefined;
    for (let last = bound("max") ?? 0; last >= first && best?.rank !== TOP_RANK; last -= SLICE) {
      const values = [folder, last - SLICE, last, prefix, `${prefix}\xff`, best?.rank ?? -1];
      yield best = this.store.read((database) => database.get<Match>(BEST_MATCH, ...values)) ??
        best;
    }
  }

  /** Overwrites the text too, because an entry is often deleted to be rid of a secret. */
  delete(filter: Filter): void {
    const [clause, values] = where(filter);
    this.#revise((database) => {
      database.run(`DELETE FROM history ${clause}`, ...values);
      this.store.scrub();
    });
  }

  clear(): void {
    this.delete({});
    this.#unwritten = [];
  }

  /** Sorts in, by time, the newest of the entries that are missing and that `limit` has room for. */
  merge(entries: readonly ImportedEntry[], limit: number): { added: number; leftOut: number } {
    return this.#revise((database) => {
      const kept = this.recent(Infinity);
      const keyOf = ({ time, text }: ImportedEntry) => `${time} ${text}`;
      const known = Map.groupBy(kept, keyOf);
      const missing = entries.filter((entry) => !known.get(keyOf(entry))?.pop());
      const added = missing.slice(Math.max(missing.length + kept.length - limit, 0));
      const all = kept.concat(added.map(({ time, text }) => newRun(time, text, null)));
      // No number may fall, or `finish` would miss its entry.
      const first = (kept.at(-1)?.number ?? 0) - kept.length + 1;
      database.run("DELETE FROM history");
      all.sort((a, b) => a.time - b.time)
        .forEach((entry, i) => insert(database, { ...entry, number: first + i }));
      return { added: added.length, leftOut: missing.length - added.length };
    });
  }

  #revise<T>(change: (database: Database) => T): T {
    return this.store.write((database) => {
      this.#settings.set("history", "revision", this.revision + 1);
      return change(database);
    });
  }

  /** A typed line must not wait long for a stopped shell. */
  #writeIfPossible<T>(change: (database: Database) => T): T | undefined {
    try {
      return this.store.write(change, SHORT_PATIENCE);
    } catch (error) {
      if (!(error instanceof ContextError)) throw error;
    }
  }
}
