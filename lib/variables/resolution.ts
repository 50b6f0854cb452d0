import { type ClassFinder, copyValue } from "../context/codec.ts";
import { ContextError } from "../context/store.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import type { GbClass, NativeClass } from "../runtime/classes.ts";
import { GbError } from "../runtime/errors.ts";
import { DEFAULTS } from "./defaults.ts";
import {
  BASH_VARIABLES,
  EnvironmentFirst,
  environmentVariable,
  isEnvironmentName,
  isStored,
  LocalVariable,
  PROCESS_NAMES,
  type ProcessFacts,
  processVariable,
  stopwatch,
  StoredFirst,
} from "./process_variables.ts";
import { SharedVariable, type VariableHost } from "./shared_variable.ts";
import { sharedMemoryClasses } from "./sharedmem.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import type { Variant } from "../runtime/types.ts";
import { environmentChanges, setEnv } from "../os/environment.ts";
import { display } from "../library/format/display.ts";
import type { WordVariable } from "../runtime/plan.ts";
import type { Bash } from "../bash/state/bash.ts";
import { fromBash } from "./bash_variables.ts";
import { type NotificationHost, Notifications } from "./notifications.ts";

export interface VariablesHost
  extends NotificationHost, ProcessFacts, Pick<Evaluator, "execute" | "findClass"> {
  readonly bash: Pick<Bash, "value">;
}

export type OwnVariable = readonly [name: Bytes, value: Variant];

const LONGEST_NAME = 200;

/** What each `$name` means in one shell. Nothing is opened before a variable is used. */
export class Variables {
  readonly notifications: Notifications;
  /** By exact spelling, which matters for the environment. */
  readonly #named = new Map<Bytes, ShellVariable>();
  readonly #shared = new Map<Bytes, SharedVariable>();
  /** The process's own, as from `read`, by name in lower case. */
  #own = new Map<Bytes, OwnVariable>();
  readonly #host: VariableHost;
  #classes: NativeClass[] | undefined;

  constructor(private readonly shell: VariablesHost) {
    this.notifications = new Notifications(shell);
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

  /** `$name`: the environment's, the process's, the context's or bash's. The name has no `$`. */
  named(name: Bytes): ShellVariable {
    let variable = this.#named.get(name);
    if (!variable) {
      const compute = BASH_VARIABLES.get(name);
      const usual = processVariable(this.shell, name) ??
        (compute
          ? new StoredFirst(this.shared(name), () => compute(this.shell))
          : this.shared(name));
      // The environment's `_` is only the path by which gsh was started.
      const isFixed = name === "_" || !/^[A-Za-z_]/.test(name);
      variable = isFixed
        ? usual
        : new EnvironmentFirst(() => this.#unstored(name) ?? this.#ofBash(name), usual);
      this.#named.set(name, variable);
    }
    return variable;
  }

  #unstored(name: Bytes): ShellVariable | undefined {
    const key = lowerCase(name);
    const [spelling] = this.#own.get(key) ?? [];
    // `read uid` must leave `$UID` alone.
    const isReserved = () => BASH_VARIABLES.has(name) || processVariable(this.shell, name);
    const isOwn = spelling !== undefined && (spelling === name || !isReserved());
    return environmentVariable(name) ?? (!isOwn ? undefined : new LocalVariable(
      () => copyValue(this.#own.get(key)![1]),
      (value) => this.#own.set(key, [spelling, copyValue(value)]),
    ));
  }

  /** A tool's stray `prompt` or `result` must not pass for gsh's own. */
  #ofBash(name: Bytes): ShellVariable | undefined {
    const value = () => this.shell.bash.value(name);
    if (value() === undefined || DEFAULTS.has(name) || PROCESS_NAMES.includes(name)) {
      return undefined;
    }
    return new StoredFirst(this.shared(name), () => fromBash(value()), () => this.isStored(name));
  }

  /** Whether the user has set a variable of the context. A setting's default does not count. */
  isStored(name: Bytes): boolean {
    return isStored(DEFAULTS.has(lowerCase(name)) ? this.shared(name).stored : this.shared(name));
  }

  /** What `$name` is to hold in bash, unless bash has that already. */
  lend(name: Bytes): Variant | undefined {
    if (isEnvironmentName(name) || name.length > LONGEST_NAME) return undefined;
    const isOurs = this.#unstored(name) || this.isStored(name) ||
      ((DEFAULTS.has(name) || PROCESS_NAMES.includes(name)) &&
        this.shell.bash.value(name) === undefined);
    return isOurs ? this.named(name).peek() : undefined;
  }

  /** The value in the environment, or else the process's own. */
  unstored(name: Bytes): Variant {
    return this.#unstored(name)?.get() ?? null;
  }

  /** The value of a variable that gsh itself reads, or Null if the context cannot be read. */
  setting(name: Bytes): Variant {
    const variable = this.named(name);
    return isStored(variable) ? variable.peek() : null;
  }

  /** Sets a variable without storing it: in the environment if it is there, or under `set -a`. */
  setOwn(name: Bytes, value: Variant): void {
    if (name === "_") return;
    if (isEnvironmentName(name) || this.shell.executor.settings.options.includes("allexport")) {
      return setEnv(name, display(value));
    }
    if (this.#own.get(lowerCase(name))?.[0] !== name) environmentChanges.count++;
    this.#own.set(lowerCase(name), [name, value]);
  }

  /** Gives false if the process has no such variable of its own. */
  forgetOwn(name: Bytes): boolean {
    environmentChanges.count++;
    return this.#own.delete(lowerCase(name));
  }

  /** All the process's own variables, for a subshell to put back or a child to take. */
  get own(): readonly OwnVariable[] {
    return [...this.#own.values()];
  }

  set own(variables: readonly OwnVariable[]) {
    if (variables.length + this.#own.size === 0) return;
    this.#own = new Map(variables.map((one) => [lowerCase(one[0]), one]));
    environmentChanges.count++;
  }

  /** `$name` for `${name:=x}` and `$((name++))`, which store nothing that is not stored already. */
  assignable(name: Bytes): WordVariable {
    const variable = this.named(name);
    const isNew = () =>
      /^[A-Za-z_]/.test(name) &&
      (!variable.exists() || (this.#ofBash(name) !== undefined && !this.isStored(name)));
    return {
      get: () => variable.get(),
      exists: () => variable.exists(),
      set: (value) => isNew() ? this.setOwn(name, value) : variable.set(value),
    };
  }

  /** `NAME=value` alone. */
  assign(name: Bytes, value: Bytes): void {
    if (name !== "SECONDS" || isEnvironmentName(name)) setEnv(name, value);
    else stopwatch.start = performance.now() - (Number(value) || 0) * 1000;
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
    const all = [
      ...DEFAULTS.keys(),
      ...PROCESS_NAMES,
      ...this.own.map(([name]) => name),
      ...stored,
    ];
    return [...new Map(all.map((name) => [lowerCase(name), name])).values()];
  }

  /** `sharedmem` and its helpers. */
  classes(): NativeClass[] {
    return this.#classes ??= sharedMemoryClasses(
      this.shell.context,
      (name) => this.shared(name),
      this.notifications,
    );
  }

  /** The names, in lower case, of the context's variables that `action` assigns. `before` is told of each in time. */
  writtenBy(action: () => void, before?: (key: Bytes) => void): Set<Bytes> {
    const written = new Set<Bytes>();
    this.#host.onWrite = (name) => {
      const key = lowerCase(name);
      if (!written.has(key)) before?.(key);
      written.add(key);
    };
    try {
      action();
    } finally {
      this.#host.onWrite = undefined;
    }
    return written;
  }
}
