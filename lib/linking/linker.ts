import type { Site } from "../compiler/host.ts";
import type { Unit } from "../compiler/unit.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Callable } from "../runtime/callable.ts";
import type { GbClass } from "../runtime/classes.ts";
import { GbError } from "../runtime/errors.ts";
import { nativeClass } from "../library/registry.ts";
import { hasEffect } from "../syntax/declarations.ts";
import type { DefinitionKind } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import type { Catalog, Found } from "./catalog.ts";
import { componentClass, componentWith, loadedComponents } from "../library/components/loading.ts";

type LinkKind = "sub" | "class";

/** A sub or class from the catalog, as it was when it was last looked for. */
interface Link {
  readonly found: Found | undefined;
  /** The block in which it was last looked for. */
  block: number;
  unit?: Unit;
}

/** Misses are remembered for one block only, so this many means that they are piling up. */
const MOST_LINKS = 2000;

/** Finds subs and classes by name, and compiles those of the catalog at their first use. */
export class Linker {
  /** The scripts and blocks that are running, outermost first. Their definitions come first. */
  readonly running: Unit[] = [];
  /** Where the running command, or the latest linked call, stands. */
  site: Site | undefined;
  /** Counts blocks. What was found in one block holds to its end. */
  block = 0;
  readonly #links = { sub: new Map<Bytes, Link>(), class: new Map<Bytes, Link>() };
  #classesCheckedIn = -1;
  readonly #scripts = new Map<Bytes, Bytes | undefined>();
  #scriptsFoundIn = -1;

  constructor(
    private readonly catalog: Catalog,
    private readonly unitOf: (source: Source) => Unit,
    /** The built-in classes that belong to one shell, such as `sharedmem`. */
    private readonly shellClasses: () => GbClass[],
  ) {}

  /** The units whose subs and classes a name may mean, nearest first. */
  get units(): Unit[] {
    return [...new Set([...this.site ? [this.site.unit] : [], ...this.running.toReversed()])];
  }

  /** Whether the user or the catalog has a sub of this name. Nothing is compiled. */
  hasSub(name: Bytes): boolean {
    const key = lowerCase(name);
    return this.units.some((unit) => unit.module.symbols.get(key)?.declaration.kind === "sub") ||
      this.#link("sub", name).found !== undefined;
  }

  hasClass(name: Bytes): boolean {
    return this.#knownClass(name) !== undefined || this.#link("class", name).found !== undefined ||
      componentWith(name, loadedComponents) !== undefined;
  }

  /** Throws a `SourceError` if its file does not compile. */
  findSub(name: Bytes): Callable | undefined {
    for (const unit of this.units) {
      const sub = unit.sub(name);
      if (sub) return sub;
    }
    const link = this.#link("sub", name);
    if (!link.found) return undefined;
    if (!link.unit) {
      const unit = this.#load(link.found);
      // This gives the variables beside the sub their first values.
      unit.run();
      link.unit = unit;
    }
    return link.unit.sub(name) ?? missing("sub", name, link.found);
  }

  findClass(name: Bytes): GbClass | undefined {
    const known = this.#knownClass(name);
    if (known) return known;
    const link = this.#link("class", name);
    // Code that has no `Use` of its own means the user's class, where there is one.
    if (!link.found) return componentClass(name);
    link.unit ??= this.#load(link.found);
    return link.unit.ownClass(name) ?? missing("class", name, link.found);
  }

  /** The path of a script on `$scriptpath`. Every command asks, so the answers last for a block. */
  findScript(name: Bytes): Bytes | undefined {
    const scripts = this.#scripts;
    if (this.#scriptsFoundIn !== this.block || scripts.size >= MOST_LINKS) scripts.clear();
    this.#scriptsFoundIn = this.block;
    if (!scripts.has(name)) scripts.set(name, this.catalog.findScript(name));
    return scripts.get(name);
  }

  /** Compiled code holds on to classes, so when one changes everything is linked afresh. */
  forget(): void {
    this.#links.sub.clear();
    this.#links.class.clear();
  }

  #knownClass(name: Bytes): GbClass | undefined {
    const key = lowerCase(name);
    if (key === "mmain") return this.running.at(-1)?.module.gbClass;
    for (const unit of this.units) if (unit.classes.has(key)) return unit.ownClass(key);
    return nativeClass(key) ?? this.shellClasses()
      .find((type) => type.name.toLowerCase() === key);
  }

  #load({ source }: Found): Unit {
    const unit = this.unitOf(source);
    const stray = unit.program.body.find(hasEffect);
    if (stray) {
      unit.fail("A file of subs or classes can hold only definitions and variables", stray);
    }
    return unit;
  }

  #find(kind: LinkKind, name: Bytes): Found | undefined {
    if (!/^[A-Za-z_][\w$]*$/.test(name)) return undefined;
    return this.catalog.find(kind, name) ??
      (kind === "class" ? this.catalog.find("struct", name) : undefined);
  }

  #link(kind: LinkKind, name: Bytes): Link {
    this.#checkClasses();
    const links = this.#links[kind];
    const key = lowerCase(name);
    let link = links.get(key);
    if (link?.block === this.block) return link;
    const found = this.#find(kind, name);
    if (links.size >= MOST_LINKS) {
      for (const [other, { unit }] of links) if (!unit) links.delete(other);
    }
    if (!link || link.found?.stamp !== found?.stamp) links.set(key, link = { found, block: 0 });
    link.block = this.block;
    return link;
  }

  #checkClasses(): void {
    if (this.#classesCheckedIn === this.block) return;
    this.#classesCheckedIn = this.block;
    for (const [name, link] of this.#links.class) {
      if (!link.unit) continue;
      if (link.found!.stamp !== this.#find("class", name)?.stamp) return this.forget();
      link.block = this.block;
    }
  }
}

function missing(kind: DefinitionKind, name: Bytes, { source }: Found): never {
  throw new GbError(`${source.name} does not define the ${kind} '${name}'`);
}
