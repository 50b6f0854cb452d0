// The components that `Use` can name. Each is a module of its own, read only when it is needed.
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import type { NativeClass } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";

interface Entry {
  /** Exports `CLASSES`. The build makes a file of each `*.component.ts`. */
  readonly module?: string;
  /** The names that it adds, which the parser must know without reading the module. */
  readonly classes?: readonly string[];
  readonly requires?: string;
}

/** Where two have a class of one name, the later extends the earlier. */
const ENTRIES: ReadonlyMap<Bytes, Entry> = new Map(Object.entries({
  "gb.args": { module: "./args/args.component.ts", classes: ["Args"] },
  // The classes of these two are always there.
  "gb.pcre": {},
  "gb.util.web": {},
}));

/** The components whose classes all code of this process can name. */
export const loadedComponents: Set<Bytes> = new Set();

const modules = new Map<Bytes, readonly NativeClass[]>();

export function componentNames(): Bytes[] {
  return [...ENTRIES.keys()];
}

/** All of a component's classes, the hidden ones too. This does not load it. */
export function classesOf(component: Bytes): readonly NativeClass[] {
  const path = ENTRIES.get(component)?.module;
  if (path && !modules.has(component)) {
    // Compiling is synchronous, so `import()` cannot serve.
    const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    modules.set(component, require(path).CLASSES);
  }
  return modules.get(component) ?? [];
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

/** Which of some components, or of those that they require, has a class. */
export function componentWith(className: Bytes, components: Iterable<Bytes>): Bytes | undefined {
  const candidates = [...components].flatMap(withRequired);
  if (candidates.length === 0) return undefined;
  const isWanted = (name: string) => name.toLowerCase() === lowerCase(className);
  return componentNames().findLast((name) =>
    candidates.includes(name) && ENTRIES.get(name)!.classes?.some(isWanted)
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
  return [...modules.values()].flat().find((type) => type.name === name);
}

/** What to tell someone who names a component's class without its `Use`. */
export function missingUse(className: Bytes): Bytes | undefined {
  const component = componentNames().find((name) => componentWith(className, [name]));
  return component && `it needs Use "${component}"`;
}
