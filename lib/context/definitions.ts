import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { DefinitionKind, DefinitionText } from "../syntax/outline.ts";
import type { Store } from "./store.ts";

export interface StoredDefinition extends DefinitionText {
  /** Milliseconds since 1970. */
  readonly changed: number;
}

const SELECT = "SELECT kind, name, changed, text FROM definitions WHERE kind = ?";
const DELETE = "DELETE FROM definitions WHERE kind = ? AND key = ?";

/** The subs, classes and structs in the context. Names ignore case. */
export class Definitions {
  constructor(private readonly store: Store) {}

  get(kind: DefinitionKind, name: Bytes): StoredDefinition | undefined {
    return this.store.readOr(
      undefined,
      (database) => database.get(`${SELECT} AND key = ?`, kind, lowerCase(name)),
    );
  }

  /** Sorted by name. */
  list(kind: DefinitionKind): StoredDefinition[] {
    return this.store.readOr([], (database) => database.all(`${SELECT} ORDER BY key`, kind));
  }

  put({ kind, name, text }: DefinitionText): void {
    const key = lowerCase(name);
    this.store.write((database) => {
      // A class and a struct cannot share a name.
      if (kind !== "sub") database.run(DELETE, kind === "class" ? "struct" : "class", key);
      const insert = "INSERT OR REPLACE INTO definitions VALUES (?, ?, ?, ?, ?)";
      database.run(insert, kind, key, name, Date.now(), text);
    });
  }

  /** Tells whether there was one. */
  delete(kind: DefinitionKind, name: Bytes): boolean {
    return this.store.write((database) => database.run(DELETE, kind, lowerCase(name)) > 0);
  }
}
