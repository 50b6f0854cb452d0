// Completes the names of the language: variables, members, functions and classes.
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { allEnv, getEnv } from "../../os/environment.ts";
import { stat } from "../../os/files.ts";
import { type GbClass, GbObject } from "../../runtime/classes.ts";
import { findClass } from "../../library/objects/reflection.ts";
import { builtinFunctions, nativeClasses } from "../../library/registry.ts";
import type { Shell } from "../../shell/shell.ts";
import { KEYWORDS } from "../../syntax/keywords.ts";
import {
  type Candidate,
  candidatesOf,
  type Completion,
  plainCompletion,
  startingWith,
} from "./candidates.ts";

/** Completes a Gambas name, which ignores case. */
function completeAmong(stem: Bytes, candidates: readonly Candidate[]): Completion {
  const found = startingWith(stem, candidates, true).toReversed();
  return plainCompletion(stem, [
    ...new Map(found.map((one) => [lowerCase(one.name), one])).values(),
  ]);
}

/** The variables and parameters that some code declares, with the names of their types. */
function declarations(code: Bytes): Map<Bytes, Bytes> {
  const found = code.matchAll(/\b([A-Za-z_]\w*)[ \t]+As[ \t]+(?:New[ \t]+)?(\w+(?:\[\])*)/gi);
  return new Map(found.map(([, name, type]) => [name, type]));
}

export function classNames(shell: Shell): Bytes[] {
  return [
    ...[...nativeClasses()].map(({ name }) => name),
    ...shell.catalog.names("class"),
    ...shell.catalog.names("struct"),
    "sharedmem",
    "pm",
  ];
}

/** The name in `Env!NAME` or `Env["NAME"]`, if the line ends in one. */
export function completeEnvironment(before: Bytes): Completion | undefined {
  const [, opening, stem] = /\benv(!|\[")(\w*)$/i.exec(before) ?? [];
  if (stem === undefined) return undefined;
  const names = candidatesOf(allEnv().keys(), opening === "!" ? "" : '"]');
  return plainCompletion(stem, startingWith(stem, names, false));
}

/** `stem` is what follows the `$`. In an argument, a variable that holds a folder gets its slash. */
export function completeVariable(
  shell: Shell,
  stem: Bytes,
  ending: Bytes,
  isArgument: boolean,
): Completion {
  const isFolder = (name: Bytes) => isArgument && stat(getEnv(name)!)?.kind === "folder";
  const environment = startingWith(stem, candidatesOf(allEnv().keys()), false)
    .map(({ name }) => ({ name, ending: ending + (isFolder(name) ? "/" : "") }));
  const shared = startingWith(stem, candidatesOf(shell.variables.names(), ending), true);
  const isExact = ({ name }: Candidate) => name.startsWith(stem);
  const all = [...environment, ...shared];
  return plainCompletion(stem, all.some(isExact) ? all.filter(isExact) : all);
}

/** A name within a statement. `code` is the block so far. */
export function completeName(shell: Shell, code: Bytes, stem: Bytes): Completion {
  const functions = [...builtinFunctions()].flatMap(({ names }) => names);
  return completeAmong(stem, [
    ...candidatesOf(declarations(code).keys(), ""),
    ...candidatesOf(KEYWORDS),
    ...candidatesOf(classNames(shell), ""),
    ...candidatesOf(functions.filter((name) => !name.endsWith("$")), "("),
    ...candidatesOf(shell.catalog.names("sub"), "("),
  ]);
}

interface Owner {
  readonly type: GbClass;
  readonly isStatic: boolean;
}

function ownerNamed(shell: Shell, code: Bytes, name: Bytes): Owner | undefined {
  if (name.startsWith("$")) {
    const value = shell.variables.named(name.slice(1)).peek();
    return value instanceof GbObject ? { type: value.gbClass, isStatic: false } : undefined;
  }
  const declared = [...declarations(code)].findLast(([one]) => lowerCase(one) === lowerCase(name));
  const type = findClass(declared?.[1] ?? name);
  return type && { type, isStatic: !declared };
}

/** The members after a dot in `$list.Co` or `File.Out.Te`. Types tell them, and no code runs. */
export function completeMember(shell: Shell, code: Bytes, path: Bytes): Completion | undefined {
  const [first, ...members] = path.split(".");
  const stem = members.pop()!;
  let owner = ownerNamed(shell, code, first);
  for (const name of members) {
    const type = owner?.type.member(name)?.type;
    owner = typeof type === "object" ? { type, isStatic: false } : undefined;
  }
  if (!owner) return undefined;
  const offered = [...owner.type.members.values()]
    .filter(({ kind, isStatic }) => kind !== "event" && isStatic === owner.isStatic)
    .filter(({ name }) => stem.startsWith("_") || !/^_|\$$/.test(name))
    .map(({ name, kind }) => ({ name, ending: kind === "method" ? "(" : "" }));
  return completeAmong(stem, offered);
}
