import { type Bytes, fromText, toText } from "../os/bytes.ts";
import type { Store } from "./store.ts";
import { DatabaseError } from "../os/sqlite.ts";

const WHERE = "WHERE section = ? AND key = ?";

function parse<T>(json: Bytes): T {
  try {
    return JSON.parse(toText(json));
  } catch {
    throw new DatabaseError("a setting is malformed");
  }
}

/** JSON values by section and key. Strings come back as they were given, be they text or bytes. */
export class Settings {
  constructor(private readonly store: Store) {}

  get<T>(section: string, key: string): T | undefined {
    return this.store.readOr(undefined, (database) => {
      const json = database.value<Bytes>(
        `SELECT value FROM settings ${WHERE}`,
        section,
        fromText(key),
      );
      return json === undefined ? undefined : parse<T>(json);
    });
  }

  /** A section's values, sorted by key. */
  all<T>(section: string): Map<string, T> {
    const query = "SELECT key, value FROM settings WHERE section = ? ORDER BY key";
    return new Map(
      this.store.readOr([], (database) =>
        database.all<{ key: Bytes; value: Bytes }>(query, section)
          .map(({ key, value }) => [toText(key), parse<T>(value)] as const)),
    );
  }

  set(section: string, key: string, value: unknown): void {
    const row = [section, fromText(key), fromText(JSON.stringify(value) ?? "null")];
    this.store.write((database) =>
      database.run("INSERT OR REPLACE INTO settings VALUES (?, ?, ?)", ...row)
    );
  }

  /** Stores what `change` makes of the value, atomically among all shells. */
  update<T>(section: string, key: string, change: (value: T | undefined) => T): void {
    this.store.write(() => this.set(section, key, change(this.get(section, key))));
  }

  /** Tells whether there was one. */
  delete(section: string, key: string): boolean {
    return this.store.write((database) =>
      database.run(`DELETE FROM settings ${WHERE}`, section, fromText(key)) > 0
    );
  }
}
