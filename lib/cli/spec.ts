import type { Bytes } from "../os/bytes.ts";

/** What Tab offers: paths, or the names that a function finds when Tab is pressed. */
export type Completion = "file" | "folder" | (() => Iterable<Bytes> | Promise<Iterable<Bytes>>);

interface ValueSpec {
  /** The only values allowed. They complete too. */
  readonly choices?: readonly string[];
  readonly complete?: Completion;
  /** May be given several times. Of the arguments, only the last can. */
  readonly many?: boolean;
}

export interface ArgumentSpec extends ValueSpec {
  /** In capitals, as help shows it. */
  readonly name: string;
  readonly optional?: boolean;
}

export interface OptionSpec extends ValueSpec {
  /** Without the dashes: `dry-run`. */
  readonly name: string;
  /** One letter. */
  readonly short?: string;
  /** The name of its value, in capitals. Without one, the option is a flag. */
  readonly value?: string;
  /** Takes every word up to the next option. */
  readonly variadic?: boolean;
  readonly summary: string;
}

/** One use of a command. Options are asked for by their `name`. */
export interface Call {
  /** The whole command line's definition, which completion reads. */
  readonly root: CommandSpec;
  /** All the arguments, in order. */
  readonly args: readonly Bytes[];
  flag(name: string): boolean;
  value(name: string): Bytes | undefined;
  values(name: string): Bytes[];
}

/** A subcommand as plain data, from which parsing, help, completion and the manual are made. */
export interface CommandSpec {
  readonly name: string;
  /** One line, with no full stop. */
  readonly summary: string;
  /** Further paragraphs of help, already wrapped. */
  readonly details?: string;
  /** Left out of help and completion. */
  readonly hidden?: boolean;
  readonly arguments?: readonly ArgumentSpec[];
  readonly options?: readonly OptionSpec[];
  /** After the first argument, words that look like options are arguments too. */
  readonly passThrough?: boolean;
  readonly commands?: readonly CommandSpec[];
  /**
   * Gives the exit status, or nothing for 0. An error that it throws is printed as
   * `gsh: message` and gives status 1. It imports its heavy parts itself.
   */
  run?(call: Call): number | void | Promise<number | void>;
}

/** A command line that makes no sense. It gives status 2, and a pointer to the help. */
export class UsageError extends Error {}

export const YES_OPTION: OptionSpec = { name: "yes", short: "y", summary: "Do not ask" };

export const FORCE_OPTION: OptionSpec = {
  name: "force",
  short: "f",
  summary: "Take what the source has, even if its history was rewritten",
};

export function visibleCommands(spec: CommandSpec): CommandSpec[] {
  return (spec.commands ?? []).filter((command) => !command.hidden);
}

/** A command with the words that lead to it, as in `["gsh", "baz", "install"]`. */
export interface Branch {
  readonly path: readonly string[];
  readonly spec: CommandSpec;
}

/** A command and all the visible ones below it, each before its own. */
export function branches(spec: CommandSpec, parents: readonly string[] = []): Branch[] {
  const path = [...parents, spec.name];
  return [{ path, spec }, ...visibleCommands(spec).flatMap((child) => branches(child, path))];
}
