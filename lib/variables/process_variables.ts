import { type Bytes, lowerCase } from "../os/bytes.ts";
import { currentDirectory } from "../os/directory.ts";
import { environmentChanges, getEnv, setEnv, unsetEnv } from "../os/environment.ts";
import { groupId, hostName, userId } from "../os/users.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import { toInteger, toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { addSmall } from "../runtime/operators.ts";
import { box, type Variant } from "../runtime/types.ts";
import { arrayOf, stringArray } from "../library/arrays/array.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import { ContextError } from "../context/store.ts";
import { terminalSize } from "../os/terminal.ts";
import { libc } from "../os/libc.ts";

/** What the process's own variables read. */
export interface ProcessFacts extends Pick<Evaluator, "status" | "args"> {
  readonly executor: {
    readonly lastBackground: number | undefined;
    readonly last: { readonly statuses: readonly number[]; readonly argument: Bytes };
    readonly settings: { readonly options: readonly string[] };
  };
}

const identity = libc({ geteuid: { parameters: [], result: "u32" } });

export const ALWAYS_ENVIRONMENT = /^(?:PATH|HOME|TMPDIR|EDITOR|LANG|(?:LC|XDG)_[A-Z0-9_]*)$/;

/** A variable that no other process can change, so that reading and then writing it is atomic. */
export class LocalVariable implements ShellVariable {
  constructor(readonly get: () => Variant, readonly set: (value: Variant) => void) {}

  peek(): Variant {
    return this.get();
  }

  exists(): boolean {
    return this.get() !== null;
  }

  update(change: (value: Variant) => Variant): void {
    this.set(change(this.get()));
  }

  add(amount: number): void {
    this.set(addSmall(this.get() ?? 0, amount));
  }

  append(text: Bytes): void {
    this.set(toString(this.get()) + text);
  }
}

function readOnly(name: Bytes, meaning: Bytes, get: () => Variant): ShellVariable {
  return new LocalVariable(get, () => {
    throw new GbError(`$${name} is ${meaning}, and cannot be assigned`);
  });
}

function status(shell: ProcessFacts, name: Bytes): ShellVariable {
  return new LocalVariable(() => shell.status, (value) => {
    if (typeof value === "number") shell.status = toInteger(value);
    else throw new GbError(`$${name} is the status of the last command; choose another name`);
  });
}

/** What is assigned to `$_` lasts until the next command. */
function lastArgument({ executor }: ProcessFacts): ShellVariable {
  let assigned: { value: Variant; after: unknown } | undefined;
  return new LocalVariable(
    () => assigned?.after === executor.last ? assigned.value : executor.last.argument,
    (value) => assigned = { value, after: executor.last },
  );
}

/** The names, besides the signs and digits, that belong to the process. */
export const PROCESS_NAMES: readonly Bytes[] = ["result", "pwd", "UID", "GID"];

/** `$0`, `$?`, `$pwd` and their kin, or nothing for any other name. */
export function processVariable(
  shell: ProcessFacts,
  name: Bytes,
): ShellVariable | undefined {
  if (/^\d+$/.test(name)) return readOnly(name, "an argument", () => shell.args[+name] ?? null);
  switch (lowerCase(name)) {
    case "#":
      return readOnly(name, "the number of arguments", () => Math.max(shell.args.length - 1, 0));
    case "@":
      return readOnly(name, "the list of arguments", () => stringArray(shell.args.slice(1)));
    case "*":
      return readOnly(name, "the text of the arguments", () => shell.args.slice(1).join(" "));
    case "_":
      return lastArgument(shell);
    case "$":
      return readOnly(name, "the process id", () => Deno.pid);
    case "!":
      return readOnly(name, "the last job's id", () => shell.executor.lastBackground ?? null);
    case "?":
    case "result":
      return status(shell, name);
    case "pwd":
      return readOnly(name, "the current directory", () => getEnv("PWD") || currentDirectory());
    case "uid":
      return readOnly(name, "the user id", userId);
    case "gid":
      return readOnly(name, "the group id", groupId);
  }
}

export function isEnvironmentName(name: Bytes): boolean {
  return getEnv(name) !== undefined || ALWAYS_ENVIRONMENT.test(name);
}

export function environmentVariable(name: Bytes): ShellVariable | undefined {
  if (!isEnvironmentName(name)) return undefined;
  return new LocalVariable(
    () => getEnv(name) ?? null,
    (value) => value === null ? unsetEnv(name) : setEnv(name, toString(value)),
  );
}

/** A name that means now one variable and now another. */
abstract class ChosenVariable implements ShellVariable {
  abstract readonly target: ShellVariable;

  get(): Variant {
    return this.target.get();
  }

  peek(): Variant {
    return this.target.peek();
  }

  exists(): boolean {
    return this.target.exists();
  }

  set(value: Variant): void {
    this.target.set(value);
  }

  update(change: (value: Variant) => Variant): void {
    this.target.update(change);
  }

  add(amount: number): void {
    this.target.add(amount);
  }

  append(text: Bytes): void {
    this.target.append(text);
  }
}

/** `find`'s variable while it has one, and `otherwise` while not. It asks when the environment changes. */
export class EnvironmentFirst extends ChosenVariable {
  #checkedAt = -1;
  #chosen: ShellVariable;

  constructor(
    private readonly find: () => ShellVariable | undefined,
    private readonly otherwise: ShellVariable,
  ) {
    super();
    this.#chosen = otherwise;
  }

  get target(): ShellVariable {
    if (this.#checkedAt === environmentChanges.count) return this.#chosen;
    this.#checkedAt = environmentChanges.count;
    return this.#chosen = this.find() ?? this.otherwise;
  }
}

/** Whether a variable of the context is set. Commands must run whatever has happened to that. */
export function isStored(variable: Pick<ShellVariable, "exists">): boolean {
  try {
    return variable.exists();
  } catch (error) {
    if (error instanceof ContextError) return false;
    throw error;
  }
}

/** One of bash's variables, which gives way to a stored one of its name. */
export class StoredFirst extends ChosenVariable {
  readonly #computed: ShellVariable;

  constructor(
    private readonly stored: ShellVariable,
    compute: () => Variant,
    private readonly isSet: () => boolean = () => isStored(stored),
  ) {
    super();
    this.#computed = new LocalVariable(compute, (value) => stored.set(value));
  }

  get target(): ShellVariable {
    return this.isSet() ? this.stored : this.#computed;
  }
}

/** When `$SECONDS` was 0, by `performance.now()`. */
export const stopwatch = { start: 0 };

const screen = () => terminalSize(2) ?? terminalSize(0);

/** The variables that bash keeps itself, in its exact spelling. */
export const BASH_VARIABLES = new Map<Bytes, (shell: ProcessFacts) => Variant>([
  ["COLUMNS", () => screen()?.columns ?? null],
  ["EPOCHSECONDS", () => box(Math.floor(Date.now() / 1000), "Long")],
  ["EUID", () => identity().geteuid()],
  ["HOSTNAME", hostName],
  ["HOSTTYPE", () => Deno.build.arch],
  ["LINES", () => screen()?.rows ?? null],
  ["OSTYPE", () => "linux-gnu"],
  ["PIPESTATUS", ({ executor }) => arrayOf("Integer", [...executor.last.statuses])],
  ["PPID", () => Deno.ppid],
  ["RANDOM", () => Math.floor(Math.random() * 32768)],
  ["SECONDS", () => Math.floor((performance.now() - stopwatch.start) / 1000)],
]);
