import type { ClassFinder } from "../context/codec.ts";
import { ContextError } from "../context/store.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import type { GbClass, NativeClass } from "../runtime/classes.ts";
import { GbError } from "../runtime/errors.ts";
import { DEFAULTS } from "./defaults.ts";
import {
  EnvironmentFirst,
  PROCESS_NAMES,
  type ProcessFacts,
  processVariable,
} from "./process_variables.ts";
import { SharedVariable, type VariableHost } from "./shared_variable.ts";
import { sharedMemoryClasses } from "./sharedmem.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import type { Context } from "../context/context.ts";

export interface VariablesHost extends ProcessFacts, Pick<Evaluator, "execute" | "findClass"> {
  readonly context: Context;
}

const LONGEST_NAME = 200;

/** What each `$name` means in one shell. Nothing is opened before a variable is used. */
export class Variables {
  /** By exact spelling, which matters for the environment. */
  readonly #named = new Map<Bytes, ShellVariable>();
  readonly #shared = new Map<Bytes, SharedVariable>();
  readonly #host: VariableHost;
  #classes: NativeClass[] | undefined;

  constructor(private readonly shell: VariablesHost) {
    this.#host = { findClass: this.findClass, onWrite: undefined };
  }

  /** The class of a stored object. One that only some script defines is taken from the value. */
  readonly findClass: ClassFinder = (name, source): GbClass | undefined => {
    const { shell } = this;
    const found = shell.findClass(name);
    if (found || source === undefined) return found;
    const { status } = shell;
    shell.execute({ name: `class ${name}`, text: source }, "script");
    shell.status = status;
    return shell.findClass(name);
  };

  /** `$name`: the environment's, the process's or the context's. The name has no `$`. */
  named(name: Bytes): ShellVariable {
    let variable = this.#named.get(name);
    if (!variable) {
      const own = processVariable(this.shell, name) ?? this.shared(name);
      variable = /^[A-Za-z_]/.test(name) ? new EnvironmentFirst(name, own) : own;
      this.#named.set(name, variable);
    }
    return variable;
  }

  /** The context's variable, whatever the environment holds. */
  shared(name: Bytes): SharedVariable {
    const key = lowerCase(name);
    let variable = this.#shared.get(key);
    if (!variable) {
      if (name === "" || name.length > LONGEST_NAME) {
        throw new GbError(`a variable's name must have 1 to ${LONGEST_NAME} bytes`);
      }
      const stored = this.shell.context.variables.named(name);
      this.#shared.set(key, variable = new SharedVariable(stored, this.#host, DEFAULTS.get(key)));
    }
    return variable;
  }

  /** Every name that has a value, but for the environment's. */
  names(): Bytes[] {
    let stored: Bytes[] = [];
    try {
      stored = this.shell.context.variables.list().map(({ name }) => name);
    } catch (error) {
      if (!(error instanceof ContextError)) throw error;
    }
    const all = [...DEFAULTS.keys(), ...PROCESS_NAMES, ...stored];
    return [...new Map(all.map((name) => [lowerCase(name), name])).values()];
  }

  /** `sharedmem` and its helpers. */
  classes(): NativeClass[] {
    return this.#classes ??= sharedMemoryClasses(this.shell.context, (name) => this.shared(name));
  }

  /** The names, in lower case, of the context's variables that `action` assigns. */
  writtenBy(action: () => void): Set<Bytes> {
    const written = new Set<Bytes>();
    this.#host.onWrite = (name) => written.add(lowerCase(name));
    try {
      action();
    } finally {
      this.#host.onWrite = undefined;
    }
    return written;
  }
}
