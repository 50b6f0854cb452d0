import { type Bytes, lowerCase } from "../os/bytes.ts";
import { currentDirectory } from "../os/directory.ts";
import { environmentChanges, getEnv, setEnv, unsetEnv } from "../os/environment.ts";
import { groupId, userId } from "../os/users.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import { toInteger, toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { addSmall } from "../runtime/operators.ts";
import type { Variant } from "../runtime/types.ts";
import { stringArray } from "../library/arrays/array.ts";
import type { Evaluator } from "../runtime/evaluator.ts";

/** What the process's own variables read. */
export interface ProcessFacts extends Pick<Evaluator, "status" | "args"> {
  readonly executor: { readonly lastBackground: number | undefined };
}

export const ALWAYS_ENVIRONMENT = /^(?:PATH|HOME|TMPDIR|EDITOR|LANG|(?:LC|XDG)_[A-Z0-9_]*)$/;

/** A variable that no other process can change, so that reading and then writing it is atomic. */
class LocalVariable implements ShellVariable {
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
    case "*":
      return readOnly(name, "the list of arguments", () => stringArray(shell.args.slice(1)));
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

function environmentVariable(name: Bytes): ShellVariable | undefined {
  if (!isEnvironmentName(name)) return undefined;
  return new LocalVariable(
    () => getEnv(name) ?? null,
    (value) => value === null ? unsetEnv(name) : setEnv(name, toString(value)),
  );
}

/** The environment variable of exactly this name while there is one, and `otherwise` while not. */
export class EnvironmentFirst implements ShellVariable {
  #checkedAt = -1;
  #chosen: ShellVariable;

  constructor(private readonly name: Bytes, private readonly otherwise: ShellVariable) {
    this.#chosen = otherwise;
  }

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

  get target(): ShellVariable {
    if (this.#checkedAt === environmentChanges.count) return this.#chosen;
    this.#checkedAt = environmentChanges.count;
    return this.#chosen = environmentVariable(this.name) ?? this.otherwise;
  }
}
