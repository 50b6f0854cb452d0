// Reads gsh.toml into plain data. What the data says about files and plugins is checked by the planners.
import { type Bytes, fromText } from "../../os/bytes.ts";
import { elements, type Item, MOVE_UP, readItem, Section, TOP_KEYS } from "./section.ts";
import { isTable, type Key, type Table, type TomlFile } from "./toml.ts";

export type { Item };

interface Entry {
  readonly key: Key;
  /** False if its `when` does not hold on this machine. */
  readonly applies: boolean;
}

/** An entry of `[links]`, or a `[[tree]]`. */
export interface FileEntry extends Entry {
  readonly from: Bytes;
  readonly to: Bytes;
  readonly method: "link" | "copy" | "template";
  readonly mode?: number;
}

export interface TreeEntry extends FileEntry {
  readonly except: Bytes[];
  readonly dot: boolean | "dot-";
  readonly isConditional: boolean;
}

/** A `[[baz]]` or a `[[plugin]]`. */
export interface PluginEntry extends Entry {
  readonly method: "git" | "local";
  readonly source: Item;
  readonly ref?: Item;
  readonly options: { use: Bytes[]; after: Bytes[]; lazy: Bytes[] };
}

export interface Manifest {
  readonly bashrc: boolean;
  readonly enable: Item[];
  readonly expose: Item[];
  readonly run: Item[];
  readonly values: ReadonlyMap<Bytes, Bytes>;
  readonly links: FileEntry[];
  readonly trees: TreeEntry[];
  readonly baz: PluginEntry[];
  readonly plugin: PluginEntry[];
}

const FILE_KEYS = ["from", "copy", "template", "mode", "when"];
const TREE_KEYS = [...FILE_KEYS, "to", "except", "dot"];
const PLUGIN_KEYS = ["git", "local", "ref", "when"];
const BAZ_KEYS = [...PLUGIN_KEYS, "use", "after", "lazy"];

/** Leaves out what is mistaken, and complains of it to `file`. */
export function readManifest(file: TomlFile): Manifest {
  const top = new Section(file, [], file.root, TOP_KEYS);
  const { bashrc } = file.root;
  return {
    bashrc: isTable(bashrc)
      ? new Section(file, ["bashrc"], bashrc, ["when"]).applies()
      : top.flag("bashrc"),
    enable: readList(file, "enable", "name"),
    expose: readList(file, "expose", "name"),
    run: readList(file, "run", "from"),
    values: readValues(file),
    links: readLinks(file),
    trees: readTables(file, "tree", TREE_KEYS).flatMap((entry) => readTree(entry) ?? []),
    baz: readTables(file, "baz", BAZ_KEYS).flatMap((entry) => readPlugin(file, entry) ?? []),
    plugin: readTables(file, "plugin", PLUGIN_KEYS).flatMap((one) => readPlugin(file, one) ?? []),
  };
}

/** An element with a `when` has its string under `label`. */
function readList(file: TomlFile, name: string, label: string): Item[] {
  const list = file.root[name] ?? [];
  if (!Array.isArray(list)) return file.complain([name], 'must be a list, as in ["a", "b"]') ?? [];
  return elements([name], list)
    .flatMap(([key, value]) => {
      const entry = Section.of(file, key, value, [label, "when"]);
      const item = entry.required(label);
      return entry.applies() && item ? item : [];
    })
    .filter((item, index, all) => all.findIndex(({ text }) => text === item.text) === index);
}

function readTable(file: TomlFile, name: string): Table {
  const table = file.root[name] ?? {};
  return isTable(table) ? table : file.complain([name], `must be a table, under [${name}]`) ?? {};
}

function readTables(file: TomlFile, name: string, known: string[]): Section[] {
  const tables = file.root[name] ?? [];
  if (!Array.isArray(tables) || !tables.every(isTable)) {
    return file.complain([name], `must be tables, each under [[${name}]] with two brackets`) ?? [];
  }
  return tables.map((table, index) => new Section(file, [name, index], table, known));
}

/** Of a list of choices, the first that applies counts. */
function readValues(file: TomlFile): Map<Bytes, Bytes> {
  const values = new Map<Bytes, Bytes>();
  for (const [name, choices] of Object.entries(readTable(file, "values"))) {
    for (const [key, choice] of elements(["values", name], choices)) {
      const entry = Section.of(file, key, choice, ["value", "when"]);
      const { value } = entry.table;
      if (typeof value !== "string") {
        const hint = TOP_KEYS.includes(name) ? `; if this is no value, ${MOVE_UP}` : "";
        file.complain(key, `must be a string in quotes${hint}`);
      } else if (entry.applies() && !values.has(fromText(name))) {
        values.set(fromText(name), fromText(value));
      }
    }
  }
  return values;
}

/** Of a list of choices for one target, the first that applies counts. */
function readLinks(file: TomlFile): FileEntry[] {
  return Object.entries(readTable(file, "links")).flatMap(([name, value]) => {
    const key = ["links", name];
    if (TOP_KEYS.includes(name)) return file.complain(key, `is no link; ${MOVE_UP}`) ?? [];
    const target = readItem(file, key, name);
    if (!target) return [];
    const choices = elements(key, value).flatMap(([key, choice]) =>
      readFileEntry(Section.of(file, key, choice, FILE_KEYS), target.text) ?? []
    );
    const chosen = choices.find(({ applies }) => applies);
    return choices.map((choice) => ({ ...choice, applies: choice === chosen }));
  });
}

function readFileEntry(entry: Section, to: Bytes): FileEntry | undefined {
  const from = entry.required("from")?.text;
  const [copy, template] = [entry.flag("copy"), entry.flag("template")];
  const method = template ? "template" : copy ? "copy" : "link";
  const { mode } = entry.table;
  if (mode !== undefined && (typeof mode !== "string" || !/^0?[4-7][0-7]{2}$/.test(mode))) {
    return entry.complain("mode", 'must be three digits in quotes that let you read, as in "600"');
  }
  if (mode && method === "link") {
    return entry.complain("mode", "a link has no mode of its own; add copy = true");
  }
  const common = { key: entry.key, applies: entry.applies(), to };
  return from ? { ...common, from, method, mode: mode ? parseInt(mode, 8) : undefined } : undefined;
}

function readTree(entry: Section): TreeEntry | undefined {
  const files = readFileEntry(entry, entry.item("to")?.text ?? "~");
  const dot = entry.table.dot === "dot-" ? "dot-" : entry.flag("dot");
  const except = entry.words("except");
  return files && { ...files, except, dot, isConditional: "when" in entry.table };
}

function readPlugin(file: TomlFile, entry: Section): PluginEntry | undefined {
  const { key, table } = entry;
  if ("git" in table === "local" in table) return file.complain(key, "needs either git or local");
  const method = "git" in table ? "git" : "local";
  const [source, ref] = [entry.item(method), entry.item("ref")];
  if (ref && method === "local") return entry.complain("ref", "goes with git, not with local");
  const [use, after, lazy] = ["use", "after", "lazy"].map((name) => entry.words(name));
  const options = { use, after, lazy };
  return source && { key, applies: entry.applies(), method, source, ref, options };
}
