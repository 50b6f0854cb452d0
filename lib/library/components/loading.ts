// The components that `Use` can name. Each is a module of its own, read only when it is needed.
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import type { GbObject, NativeClass } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";
import { moduleUrl } from "../../os/embedded.ts";

interface Module {
  /** The hidden ones too. */
  readonly CLASSES: readonly NativeClass[];
  /** The object that a class stands for, as `DB` does for a connection. */
  readonly CURRENT?: { object: GbObject | null };
}

interface Entry {
  /** The build makes a file of each `*.component.ts`. */
  readonly module?: string;
  /** The names that it adds, which the parser must know without reading the module. */
  readonly classes?: readonly string[];
  /** Classes that Gambas has in it and gsh does not. */
  readonly omitted?: readonly string[];
  readonly requires?: string;
}

/** Where two have a class of one name, the later extends the earlier. */
export const ENTRIES: ReadonlyMap<Bytes, Entry> = new Map(Object.entries({
  "gb.args": { module: "./args/args.component.ts", classes: ["Args"] },
  "gb.db": {
    module: "./db/db.component.ts",
    classes: "Blob Connection Database DB Field Index Result ResultField Table".split(" "),
    omitted: ["Connections", "DatabaseUser", "SQLRequest"],
  },
  "gb.db.sqlite3": { requires: "gb.db" },
  "gb.net": {
    module: "./net/net.component.ts",
    classes: ["DnsClient", "Net", "ServerSocket", "Socket", "UdpSocket"],
    omitted: ["SerialPort"],
  },
  "gb.net.curl": {
    module: "./curl/curl.component.ts",
    classes: ["HttpClient", "Net"],
    omitted: ["Curl", "Download", "DownloadManager", "FtpClient", "HttpForm"],
    requires: "gb.net",
  },
  "gb.signal": { module: "./signal/signal.component.ts", classes: ["Signal"] },
  "gb.settings": { module: "./settings/settings.component.ts", classes: ["Settings"] },
  "gb.util": {
    module: "./util/util.component.ts",
    classes: ["CsvFile", "Date", "Shell"],
    omitted: ["ClassStat", "Language"],
  },
  // The classes of these two are always there.
  "gb.pcre": {},
  "gb.util.web": {},
}));

/** The components whose classes all code of this process can name. */
export const loadedComponents: Set<Bytes> = new Set();

const modules = new Map<Bytes, Module>();

function componentNames(): Bytes[] {
  return [...ENTRIES.keys()];
}

/** Reads a component's module, which does not make it loaded. */
function moduleOf(component: Bytes): Module | undefined {
  const path = ENTRIES.get(component)?.module;
  if (path && !modules.has(component)) {
    // Compiling is synchronous, so `import()` cannot serve.
    const { createRequire } = process.getBuiltinModule("node:module");
    modules.set(component, createRequire(moduleUrl(import.meta.url))(path));
  }
  return modules.get(component);
}

function classesOf(component: Bytes): readonly NativeClass[] {
  return moduleOf(component)?.CLASSES ?? [];
}

export function currentOf(component: Bytes): NonNullable<Module["CURRENT"]> {
  return moduleOf(component)?.CURRENT ?? { object: null };
}

function withRequired(name: Bytes): Bytes[] {
  const required = ENTRIES.get(name)?.requires;
  return required ? [required, name] : [name];
}

export function markLoaded(name: Bytes): void {
  if (!ENTRIES.has(name)) {
    const hint = `gsh has only ${componentNames().sort().join(", ")}`;
    throw new GbError(`Cannot load component '${name}': cannot find component`, 27, hint);
  }
  for (const one of withRequired(name)) loadedComponents.add(one);
}

function isAmong(className: Bytes, names: readonly string[] = []): boolean {
  return names.some((name) => name.toLowerCase() === lowerCase(className));
}

/** Which of some components, or of those that they require, has a class. */
export function componentWith(className: Bytes, components: Iterable<Bytes>): Bytes | undefined {
  const candidates = [...components].flatMap(withRequired);
  if (candidates.length === 0) return undefined;
  return componentNames().findLast((name) =>
    candidates.includes(name) && isAmong(className, ENTRIES.get(name)!.classes)
  );
}

export function componentClass(
  name: Bytes,
  components: Iterable<Bytes> = loadedComponents,
): NativeClass | undefined {
  const component = componentWith(name, components);
  if (!component) return undefined;
  return classesOf(component).find((type) => type.name.toLowerCase() === lowerCase(name));
}

/** A class that a component's own signatures name. */
export function signatureClass(name: string): NativeClass | undefined {
  return [...modules.values()].flatMap(({ CLASSES }) => CLASSES).find((type) => type.name === name);
}

/** What to tell someone who names a component's class and does not get it. */
export function missingUse(className: Bytes): Bytes | undefined {
  for (const [name, { classes, omitted }] of ENTRIES) {
    if (isAmong(className, classes)) return `it needs Use "${name}"`;
    if (isAmong(className, omitted)) return `this class of ${name} is not supported by gsh`;
  }
}
