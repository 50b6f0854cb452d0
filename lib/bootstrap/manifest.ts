// Reads gsh.toml into plain data. What the data says about this machine is checked by the planners.
import { type Bytes, fromText } from "../os/bytes.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { isTable, type Key, type Table, type TomlFile } from "./toml.ts";

/** A string of the manifest, and where it stands. */
export interface Item {
  readonly text: Bytes;
  readonly key: Key;
}

export interface LinkEntry {
  readonly target: Bytes;
  readonly source: Bytes;
  readonly key: Key;
}

export interface BazEntry {
  readonly method: "git" | "local";
  readonly source: Item;
  readonly ref?: Item;
}

export interface Manifest {
  readonly bashrc: boolean;
  readonly enable: Item[];
  readonly expose: Item[];
  readonly run: Item[];
  readonly links: LinkEntry[];
  readonly baz: BazEntry[];
}

const TOP_KEYS = ["bashrc", "enable", "expose", "run", "links", "baz"];
const BAZ_KEYS = ["git", "local", "ref"];
const MOVE_UP = "move it above the first [table], as TOML puts a key into the table before it";

/** Leaves out what is mistaken, and complains of it to `file`. */
export function readManifest(file: TomlFile): Manifest {
  const { bashrc = false } = file.root;
  refuseOtherKeys(file, file.root, [], TOP_KEYS);
  if (typeof bashrc !== "boolean") file.complain(["bashrc"], "must be true or false, unquoted");
  return {
    bashrc: bashrc === true,
    enable: readList(file, "enable"),
    expose: readList(file, "expose"),
    run: readList(file, "run"),
    links: readLinks(file),
    baz: readBazEntries(file),
  };
}

function refuseOtherKeys(file: TomlFile, table: Table, at: Key, known: string[]): void {
  for (const name of Object.keys(table).filter((name) => !known.includes(name))) {
    const isMisplaced = TOP_KEYS.includes(name);
    const guess = isMisplaced ? "" : didYouMean(name, known);
    const advice = isMisplaced ? MOVE_UP : `the keys are ${known.join(", ")}`;
    file.complain([...at, name], guess ? withHint("unknown key", guess) : `unknown key; ${advice}`);
  }
}

function readItem(file: TomlFile, key: Key, value: unknown): Item | undefined {
  if (typeof value !== "string") return file.complain(key, "must be a string in quotes");
  if (value.trim() === "") return file.complain(key, "is empty");
  if (/\p{Cc}/u.test(value)) return file.complain(key, "holds a control character");
  return { text: fromText(value), key };
}

function readList(file: TomlFile, name: string): Item[] {
  const list = file.root[name] ?? [];
  if (!Array.isArray(list)) return file.complain([name], 'must be a list, as in ["a", "b"]') ?? [];
  return list
    .flatMap((value, index) => readItem(file, [name, index], value) ?? [])
    .filter((item, index, all) => all.findIndex(({ text }) => text === item.text) === index);
}

function readLinks(file: TomlFile): LinkEntry[] {
  const { links = {} } = file.root;
  if (!isTable(links)) return file.complain(["links"], "must be a table, under [links]") ?? [];
  return Object.entries(links).flatMap(([name, value]) => {
    const key = ["links", name];
    if (TOP_KEYS.includes(name)) return file.complain(key, `is no link; ${MOVE_UP}`) ?? [];
    const target = readItem(file, key, name);
    const source = target && readItem(file, key, value);
    return source ? { target: target.text, source: source.text, key } : [];
  });
}

function readBazEntries(file: TomlFile): BazEntry[] {
  const { baz = [] } = file.root;
  if (!Array.isArray(baz) || !baz.every(isTable)) {
    return file.complain(["baz"], "must be tables, each under [[baz]] with two brackets") ?? [];
  }
  return baz.flatMap((table, index) => readBazEntry(file, table, ["baz", index]) ?? []);
}

function readBazEntry(file: TomlFile, table: Table, at: Key): BazEntry | undefined {
  refuseOtherKeys(file, table, at, BAZ_KEYS);
  if ("git" in table === "local" in table) return file.complain(at, "needs either git or local");
  const method = "git" in table ? "git" : "local";
  const source = readItem(file, [...at, method], table[method]);
  if (!("ref" in table)) return source && { method, source };
  if (method === "local") return file.complain([...at, "ref"], "goes with git, not with local");
  const ref = readItem(file, [...at, "ref"], table.ref);
  return source && ref && { method, source, ref };
}
