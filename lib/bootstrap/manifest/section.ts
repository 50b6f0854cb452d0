// Reads typed values from one table of the manifest. What is mistaken is complained of and left out.
import { type Bytes, fromText } from "../../os/bytes.ts";
import { didYouMean, withHint } from "../../syntax/suggest.ts";
import { CONDITIONS } from "./facts.ts";
import { type Complaints, isTable, type Key, type Table } from "./toml.ts";

/** A string of the manifest, and where it stands. */
export interface Item {
  readonly text: Bytes;
  readonly key: Key;
}

export const TOP_KEYS = "bashrc enable expose run links baz plugin tree values".split(" ");
export const MOVE_UP =
  "move it above the first [table], as TOML puts a key into the table before it";

export function readItem(file: Complaints, key: Key, value: unknown): Item | undefined {
  if (typeof value !== "string") return file.complain(key, "must be a string in quotes");
  if (value.trim() === "") return file.complain(key, "is empty");
  if (/\p{Cc}/u.test(value)) return file.complain(key, "holds a control character");
  return { text: fromText(value), key };
}

/** A list's elements with their keys. Anything else counts as a list of one. */
export function elements(key: Key, value: unknown): [Key, unknown][] {
  return Array.isArray(value) ? value.map((one, i) => [[...key, i], one]) : [[key, value]];
}

export class Section {
  constructor(
    private readonly file: Complaints,
    readonly key: Key,
    readonly table: Table,
    known: string[],
  ) {
    for (const name of Object.keys(table).filter((name) => !known.includes(name))) {
      const isMisplaced = TOP_KEYS.includes(name);
      const guess = isMisplaced ? "" : didYouMean(name, known);
      const advice = isMisplaced ? MOVE_UP : `the keys are ${known.join(", ")}`;
      this.complain(name, guess ? withHint("unknown key", guess) : `unknown key; ${advice}`);
    }
  }

  /** An entry that is a table, or only the value of the first of its `known` keys. */
  static of(file: Complaints, key: Key, value: unknown, known: string[]): Section {
    return isTable(value)
      ? new Section(file, key, value, known)
      : new ShortSection(file, key, { [known[0]]: value }, known);
  }

  protected keyOf(name: string): Key {
    return [...this.key, name];
  }

  complain(name: string, message: Bytes): undefined {
    return this.file.complain(this.keyOf(name), message);
  }

  item(name: string): Item | undefined {
    return name in this.table ? readItem(this.file, this.keyOf(name), this.table[name]) : undefined;
  }

  required(name: string): Item | undefined {
    return name in this.table ? this.item(name) : this.file.complain(this.key, `needs ${name}`);
  }

  /** One string, or a list of them. */
  words(name: string): Bytes[] {
    return elements(this.keyOf(name), this.table[name] ?? [])
      .flatMap(([key, value]) => readItem(this.file, key, value)?.text ?? []);
  }

  flag(name: string): boolean {
    const value = this.table[name] ?? false;
    if (typeof value !== "boolean") this.complain(name, "must be true or false, unquoted");
    return value === true;
  }

  /** Whether the entry's `when` holds on this machine. */
  applies(): boolean {
    const { when = {} } = this.table;
    if (!isTable(when)) return this.complain("when", 'must be as in { host = "name" }') ?? false;
    const names = Object.keys(CONDITIONS);
    const conditions = new Section(this.file, this.keyOf("when"), when, names);
    return names.filter((name) => name in when)
      .map((name) => holds(conditions.words(name), CONDITIONS[name])).every(Boolean);
  }
}

class ShortSection extends Section {
  protected override keyOf(): Key {
    return this.key;
  }
}

/** One of the plain words must pass, if there are any, and none of those after a `!`. */
function holds(words: Bytes[], test: (word: Bytes) => boolean): boolean {
  const { plain, negated = [] } = Object.groupBy(words, (w) => w[0] === "!" ? "negated" : "plain");
  return (plain?.some(test) ?? negated.length > 0) && !negated.some((word) => test(word.slice(1)));
}
