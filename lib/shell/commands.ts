// Subs and built-in commands, as things that a command line or an expression can call.
import type { InternalCommand } from "../exec/host.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Callable } from "../runtime/callable.ts";
import { callableOf, convertArguments } from "../runtime/calls.ts";
import { GbError } from "../runtime/errors.ts";
import { toGbError } from "../runtime/handling.ts";
import { builtinType } from "../library/registry.ts";
import { parseSignature, type Signature } from "../runtime/signature.ts";
import { typeName, type Variant } from "../runtime/types.ts";
import { ArrayClass, arrayOf, GbArray } from "../library/arrays/array.ts";
import { SourceError } from "../syntax/source.ts";
import type { BuiltinCommand } from "../builtins/command.ts";
import { MisuseError } from "../builtins/options.ts";
import { printLines } from "../library/objects/inspect.ts";
import { isShippedSub } from "../linking/search_path.ts";
import type { Shell } from "./shell.ts";
import { detachCommand } from "./child_shell.ts";
import { CommandFailure } from "../runtime/plan.ts";

const signatures = new Map<BuiltinCommand, Signature>();

export function builtinCallable(shell: Shell, command: BuiltinCommand): Callable {
  let signature = signatures.get(command);
  if (!signature) {
    signatures.set(command, signature = parseSignature(command.signature, builtinType));
  }
  return callableOf(command.names[0], signature, (...args: never[]) => command.run(shell, ...args));
}

/** Words mean what they say: `false` is False, and a final array takes all the words left. */
function fromWords({ parameters, variadic }: Signature, words: Variant[]): Variant[] {
  const last = parameters.length - 1;
  const gathers = !variadic && parameters[last]?.type instanceof ArrayClass &&
    words.length > last &&
    !(words[last] instanceof GbArray);
  const args = gathers ? [...words.slice(0, last), arrayOf("Variant", words.slice(last))] : words;
  return args.map((word, i) => {
    const isFlag = parameters[i]?.type === "Boolean" && typeof word === "string";
    return isFlag ? !["", "0", "false", "no", "off"].includes(lowerCase(word)) : word;
  });
}

function usageOf({ name, signature }: Callable): Bytes {
  const words = signature.parameters.map(({ name, type, optional }) => {
    const word = `${name} As ${typeName(type)}`;
    return optional ? `Optional ${word}` : word;
  });
  return `${name}(${[...words, ...signature.variadic ? ["..."] : []].join(", ")})`;
}

/** Its hint is the command's usage. */
class UsageError extends GbError {
  override get explanation(): Bytes {
    return `${this.message}; usage: ${this.hint}`;
  }
}

/** Calls with the words of a command line. If they do not fit, the error says what would. */
function callWithWords(callable: Callable, words: Variant[], usage: () => Bytes): Variant {
  const args = fromWords(callable.signature, words);
  const misuse = (error: unknown) =>
    new UsageError(`${callable.name}: ${toGbError(error).message}`, -1, usage());
  try {
    convertArguments(callable.signature, args);
  } catch (error) {
    throw misuse(error);
  }
  try {
    return callable.call(args);
  } catch (error) {
    throw error instanceof MisuseError && error.frames.length === 0 ? misuse(error) : error;
  }
}

/** Reports an error and gives its status, except that a failure under `set -e` goes on up. */
export function guardCommand(shell: Shell, action: () => number): number {
  let failure: CommandFailure | undefined;
  const status = shell.guard(() => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof CommandFailure)) throw error;
      return (failure = error).code;
    }
  });
  if (failure) throw failure;
  return status;
}

/** It fails when it raises an error, is `As Boolean` and returns False, or does not compile. */
export function subCommand(shell: Shell, name: Bytes): InternalCommand {
  const call = (args: Variant[]) => {
    const sub = shell.findSub(name)!;
    return callWithWords(sub, args, () => usageOf(sub));
  };
  const signature = signatureOfSub(shell, name);
  const run = (args: Variant[]) => call(args) === false && signature.type === "Boolean" ? 1 : 0;
  return {
    kind: "sub",
    signature,
    call,
    isShipped: () => isShipped(shell, name),
    run: (args) => Math.min(1, guardCommand(shell, () => run(args))),
    detach: (args) => detachCommand(shell, name, args),
  };
}

function isShipped({ linker, catalog }: Shell, name: Bytes): boolean {
  if (linker.units.some((unit) => unit.module.symbols.has(lowerCase(name)))) return false;
  const found = catalog.find("sub", name);
  return found !== undefined && isShippedSub(found.source);
}

/** A sub that does not compile takes any words; its error is reported when it is run. */
function signatureOfSub(shell: Shell, name: Bytes): Signature {
  try {
    return shell.findSub(name)!.signature;
  } catch (error) {
    if (!(error instanceof SourceError || error instanceof GbError)) throw error;
    return { parameters: [], variadic: true, type: "Void" };
  }
}

/** An Integer result is its status; any other is shown. */
export function builtinCommand(shell: Shell, command: BuiltinCommand): InternalCommand {
  const callable = builtinCallable(shell, command);
  const { signature, name } = callable;
  const run = (args: Variant[]): number => {
    const result = callWithWords(callable, args, () => command.usage);
    if (signature.type === "Integer") return result as number;
    if (signature.type === "Boolean") return result ? 0 : 1;
    if (result !== null) printLines(result);
    return 0;
  };
  return {
    kind: "builtin",
    signature,
    run: (args) => guardCommand(shell, () => run(args)),
    detach: (args) => detachCommand(shell, name, args),
  };
}
