import { type ClassFinder, valueFromText, valueToText } from "../context/codec.ts";
import { ContextError } from "../context/store.ts";
import { type Contents, Encoded, type StoredVariable } from "../context/variable.ts";
import type { Bytes } from "../os/bytes.ts";
import { stat } from "../os/files.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import { type GbClass, GbObject } from "../runtime/classes.ts";
import { toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { addSmall } from "../runtime/operators.ts";
import type { Variant } from "../runtime/types.ts";
import { readVariableFile } from "./saved_variables.ts";
import { savedPath } from "../context/user_files.ts";
import { waits } from "../os/interrupt.ts";

/** A loop that waits for an unset variable looks for its saved file this often, in milliseconds. */
const FILE_CHECK_INTERVAL = 20;

export interface VariableHost {
  readonly findClass: ClassFinder;
  /** Told before each assignment, by the variable's name. */
  onWrite: ((name: Bytes) => void) | undefined;
}

interface Decoded {
  readonly from: Encoded;
  readonly value: Variant;
  /** The classes that its objects were given. */
  readonly classes: ReadonlySet<GbClass>;
}

/** Apart from `add`, which would allocate at each call if it held a closure. */
function adding(amount: number): (value: Variant) => Variant {
  return (value) => addSmall(value ?? 0, amount);
}

/** A variable of the context. While it is unset, its saved file or else its default stands in. */
export class SharedVariable implements ShellVariable {
  #decoded: Decoded | undefined;
  #nextFileCheck = 0;
  /** What this shell last read or assigned, and the count of its waits at that time. */
  #seen: Contents = null;
  #seenAfter = -1;

  constructor(
    readonly stored: StoredVariable,
    private readonly host: VariableHost,
    private readonly fallback?: () => Variant,
  ) {}

  get(): Variant {
    return this.#copyOf(this.#contents());
  }

  peek(): Variant {
    const contents = this.#contents();
    if (!(contents instanceof Encoded)) return contents;
    const known = this.#decoded;
    if (known?.from === contents && this.#areCurrent(known.classes)) return known.value;
    const classes = new Set<GbClass>();
    const value = this.#decode(contents, (name, source) => {
      const found = this.host.findClass(name, source);
      if (found) classes.add(found);
      return found;
    });
    this.#decoded = { from: contents, value, classes };
    return value;
  }

  exists(): boolean {
    return this.fallback !== undefined || this.stored.exists() || this.#saved() !== null;
  }

  set(value: Variant): void {
    this.#noteWrite();
    this.stored.set(value);
    if (!(value instanceof GbObject)) this.#see(value);
  }

  update(change: (value: Variant) => Variant): void {
    this.#noteWrite();
    const standIn = this.stored.exists() ? null : this.#standIn();
    this.stored.update((contents) => {
      try {
        return change(this.#copyOf(contents ?? standIn));
      } catch (error) {
        const isBlamed = error instanceof GbError && /\bNull\b/.test(error.message);
        if (!isBlamed || (contents ?? standIn) !== null) throw error;
        throw new GbError(error.message, error.code, `$${this.stored.name} is not set`);
      }
    });
  }

  add(amount: number): void {
    this.#noteWrite();
    if (!this.stored.tryAdd(amount)) this.update(adding(amount));
  }

  append(text: Bytes): void {
    this.#noteWrite();
    if (!this.stored.tryAppend(text)) this.update((value) => toString(value) + text);
  }

  /** The value that a watch or a listing has found. */
  valueFrom(contents: Contents): Variant {
    return this.#copyOf(contents ?? this.#standIn());
  }

  /** Whether it was something else when this shell used it, with no wait since. */
  wasJustSeenAsOtherThan(contents: Contents, waitCount: number): boolean {
    const text = (of: Contents) => of instanceof Encoded ? of.text : valueToText(of);
    return this.#seenAfter === waitCount && this.#seen !== contents &&
      text(this.#seen) !== text(contents);
  }

  #see(contents: Contents): void {
    this.#seen = contents;
    this.#seenAfter = waits.count;
  }

  #noteWrite(): void {
    this.#nextFileCheck = 0;
    this.#seenAfter = -1;
    this.host.onWrite?.(this.stored.name);
  }

  #contents(): Contents {
    try {
      const contents = this.stored.read();
      this.#see(contents);
      if (contents === null) return this.#standIn();
      this.#nextFileCheck = 0;
      return contents;
    } catch (error) {
      // Commands must run whatever has happened to the context, and they need the settings.
      if (this.fallback && error instanceof ContextError) return this.fallback();
      throw error;
    }
  }

  #standIn(): Variant {
    return this.#saved() ?? this.fallback?.() ?? null;
  }

  /** Brings a saved value back into the context, unless the variable was unset on purpose. */
  #saved(): Variant {
    if (this.#nextFileCheck > performance.now()) return null;
    const path = savedPath(this.stored.name);
    if (stat(path)?.kind !== "file" || this.stored.isDeleted()) {
      this.#nextFileCheck = performance.now() + FILE_CHECK_INTERVAL;
      return null;
    }
    const value = readVariableFile(path, this.host.findClass);
    try {
      this.stored.setIfUnset(value);
    } catch (error) {
      if (!(error instanceof ContextError)) throw error;
    }
    return value;
  }

  #copyOf(contents: Contents): Variant {
    return contents instanceof Encoded ? this.#decode(contents, this.host.findClass) : contents;
  }

  #decode({ text }: Encoded, findClass: ClassFinder): Variant {
    try {
      return valueFromText(text, findClass);
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      throw new GbError(`cannot read $${this.stored.name}: ${error.message}`, error.code);
    }
  }

  #areCurrent(classes: ReadonlySet<GbClass>): boolean {
    for (const type of classes) if (this.host.findClass(type.name) !== type) return false;
    return true;
  }
}
