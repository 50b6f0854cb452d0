// A TOML file whose mistakes are reported by key and line.
import { parse, TomlError } from "smol-toml";
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { decodeSource } from "../../syntax/decode.ts";

export { stringify } from "smol-toml";

export type Table = Record<string, unknown>;

/** The way to a value: `["baz", 0, "git"]`. */
export type Key = readonly (string | number)[];

/** What is wrong with a manifest or a lock file, one line for each mistake. */
export class Mistakes extends Error {
  constructor(readonly lines: Bytes[]) {
    super(lines.join("\n"));
  }
}

/** Finding a key's line parses the file again, so a file full of mistakes shows only its first. */
const MOST_MISTAKES = 20;
const LARGEST_FILE = 1 << 20;

/** Ways to end a file that is cut off inside an array or a table. */
const ENDINGS = ["", "]", "}", "}]", "]}", "}}", "]}}", "]}}]"];

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    !(value instanceof Date);
}

/** Takes note of what is wrong with a key. */
export interface Complaints {
  complain(key: Key, message: Bytes): undefined;
}

export class TomlFile implements Complaints {
  readonly root: Table;
  readonly #lines: string[];
  readonly #mistakes: [Key, Bytes][] = [];

  /** Messages call the file `name`. */
  constructor(content: Bytes, readonly name: Bytes) {
    const bytes = decodeSource(name, content).text;
    if (bytes.length > LARGEST_FILE) throw new Mistakes([`${name}: is larger than 1 MB`]);
    const notUtf8 = bytes.split("\n").findIndex((line) => fromText(toText(line)) !== line);
    if (notUtf8 >= 0) throw new Mistakes([`${name}:${notUtf8 + 1}: is not UTF-8; save it as that`]);
    this.#lines = toText(bytes).split("\n");
    try {
      this.root = parse(toText(bytes));
    } catch (error) {
      throw error instanceof TomlError ? this.#syntaxMistake(error) : error;
    }
  }

  complain(key: Key, message: Bytes): undefined {
    this.#mistakes.push([key, message]);
  }

  /** Throws if there has been a complaint. */
  check(): void {
    if (this.#mistakes.length === 0) return;
    const lines = this.#mistakes.slice(0, MOST_MISTAKES)
      .map(([key, message]) => ({ line: this.#lineOf(key), text: `${spell(key)}: ${message}` }))
      .sort((a, b) => a.line - b.line)
      .map(({ line, text }) => `${this.name}:${line}: ${text}`);
    const more = this.#mistakes.length - lines.length;
    throw new Mistakes(more > 0 ? [...lines, `and ${more} more`] : lines);
  }

  #syntaxMistake({ message, line, column }: TomlError): Mistakes {
    const cause = message.split("\n")[0].replace("Invalid TOML document: ", "");
    const text = this.#lines[line - 1]?.trim() ?? "";
    const hint = /^[~/]/.test(text) ? "; put a path in quotes" : "";
    return new Mistakes([
      `${this.name}:${line}:${column}: ${fromText(`${cause}${hint}: ${text}`)}`,
    ]);
  }

  /** The parser keeps no positions, so this looks for the shortest start of the file with the key. */
  #lineOf(key: Key): number {
    let [low, high] = [1, this.#lines.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (valueAt(this.#parseStart(middle), key) === undefined) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The values that have begun within the first `count` lines. */
  #parseStart(count: number): Table {
    const start = this.#lines.slice(0, count).join("\n");
    for (const ending of ["", '"""', "'''"].flatMap((quote) => ENDINGS.map((end) => quote + end))) {
      try {
        return parse(`${start}\n${ending}`);
      } catch {
        // The cut is inside something else.
      }
    }
    return this.root;
  }
}

function valueAt(root: Table, key: Key): unknown {
  return key.reduce<unknown>((value, part) => (value as Table | undefined)?.[part], root);
}

/** As in `baz[2].git`, counting from 1 as people do. */
function spell(key: Key): Bytes {
  const parts = key.map((part) =>
    typeof part === "number"
      ? `[${part + 1}]`
      : `.${/^[\w-]+$/.test(part) ? part : JSON.stringify(part)}`
  );
  return fromText(parts.join("").slice(1));
}
