import { type BashLocal, type Host, type Site } from "../compiler/host.ts";
import type { Unit } from "../compiler/unit.ts";
import { copyValue } from "../context/codec.ts";
import { enumerate } from "../exec/words/enumerate.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Callable, ShellVariable } from "../runtime/callable.ts";
import type { GbClass, GbObject } from "../runtime/classes.ts";
import { toBoolean, toString } from "../runtime/convert.ts";
import { GbError, typeMismatch } from "../runtime/errors.ts";
import { printError } from "../library/files/standard.ts";
import {
  type Detached,
  type Plan,
  type Redirection,
  type Word,
  type WordVariable,
} from "../runtime/plan.ts";
import { builtinFunctions } from "../library/registry.ts";
import type { Variant } from "../runtime/types.ts";
import { Collection } from "../library/collections/collection.ts";
import { display } from "../library/format/display.ts";
import type { DefinitionText } from "../syntax/outline.ts";
import { type Place, positionOf, type Source, SourceError } from "../syntax/source.ts";
import { didYouMean } from "../syntax/suggest.ts";
import { printLines } from "../library/objects/inspect.ts";
import { isEnvironmentName } from "../variables/process_variables.ts";
import type { Shell } from "./shell.ts";
import { detachFragment } from "./child_shell.ts";
import { withArguments } from "../library/application/application.ts";
import { unsetError, wordText } from "../exec/words/words.ts";
import { linesOf } from "../compiler/commands.ts";

/** For how many milliseconds a run of `echo` lines may miss what other shells define. */
const LONGEST_ECHOING = 20;

/** The shell as compiled code sees it. */
export class CompilerHost implements Host {
  /** The units whose definitions join the context. */
  readonly sharing = new WeakSet<Unit>();
  /** What earlier blocks have declared, in lower case, to explain why it is gone. */
  readonly endedNames = new Set<Bytes>();
  /** What `-t`, `traceon` or `traceoff` has said. Until one does, `$trace` decides. */
  tracing: boolean | undefined;
  testing = 0;
  #hasEchoed = false;
  #blockStart = 0;
  #trap: { text: Bytes; run: () => number } | undefined;

  constructor(private readonly shell: Shell) {}

  get status(): number {
    return this.shell.status;
  }

  set status(status: number) {
    this.shell.status = status;
  }

  findClass(name: Bytes): GbClass | undefined {
    return this.shell.linker.findClass(name);
  }

  hasSub(name: Bytes): boolean {
    return this.shell.hasSub(name);
  }

  *knownNames(): Generator<Bytes> {
    for (const kind of ["sub", "class", "struct"] as const) yield* this.shell.catalog.names(kind);
  }

  explain(name: Bytes): Bytes | undefined {
    if (!this.endedNames.has(lowerCase(name))) return undefined;
    return `a Dim ends with its block; use Do ... done around both lines, or $${name}`;
  }

  variable(name: Bytes): ShellVariable {
    return this.shell.variables.named(name);
  }

  wordVariable(name: Bytes): WordVariable {
    return this.shell.variables.assignable(name);
  }

  unsetUsed(name: Bytes): void {
    if (this.shell.executor.settings.options.includes("nounset")) throw unsetError(name);
  }

  copy(value: Variant): Variant {
    return copyValue(value);
  }

  outputTo(name: Bytes, fd: number, append: boolean): Redirection {
    const variable = this.variable(name);
    if (!/^\d/.test(name) && !isEnvironmentName(name)) {
      return {
        kind: "capture",
        fd,
        store: (bytes) => append ? variable.append(bytes) : variable.set(bytes),
      };
    }
    return {
      kind: "write",
      fd,
      append,
      word: [{ kind: "value", value: variable.get(), quoted: true }],
    };
  }

  link(site: Site, name: Bytes): Callable {
    const { block } = this.shell.linker;
    if (site.link?.block === block) return site.link.sub;
    const sub = this.#at(site, () => this.shell.findSub(name));
    if (sub) return (site.link = { sub, block }).sub;
    const functions = builtinFunctions().map(({ names }) => names[0]);
    const hint = this.explain(name) ??
      didYouMean(name, [...site.unit.subNames(), ...functions, ...this.knownNames()]);
    throw new GbError(`Unknown identifier: ${name}`, 11, hint);
  }

  run(site: Site, plan: Plan, text: Bytes): number {
    return this.status = this.#at(site, () => this.shell.executor.run(plan, text));
  }

  /** As a lone stage, so that `set -e`, `trap` and `$PIPESTATUS` see it as any other command. */
  runBash(site: Site, text: Bytes, locals: readonly BashLocal[]): number {
    let excused = 0;
    const run = () => {
      const { status, hasFailed } = this.shell.bashCommands.runCompound(text, locals);
      if (!hasFailed) excused = status;
      return status - excused;
    };
    const detach = () => {
      throw new Error("a lone stage runs in the shell itself");
    };
    const plan = { kind: "block", subshell: false, run, detach, redirections: [] } as const;
    return this.status = this.run(site, plan, text) || excused;
  }

  start(site: Site, plan: Plan, text: Bytes): number {
    this.#at(site, () => this.shell.executor.start(plan, text));
    return this.status = 0;
  }

  #at<T>(site: Site, action: () => T): T {
    const { linker } = this.shell;
    const outer = linker.site;
    linker.site = site;
    try {
      return action();
    } finally {
      linker.site = outer;
    }
  }

  capture(body: () => void): Bytes {
    return this.shell.executor.capture(body);
  }

  unsplit(word: Word): Word {
    this.shell.advice.onOutput(wordText(word));
    return word;
  }

  freeDescriptors(count: number): number[] {
    return this.shell.executor.descriptors.freeNumbers(count);
  }

  trapText(text: Bytes, run: () => number): Bytes {
    return (this.#trap = { text, run }).text;
  }

  /** The compiled form of this text, if the running `trap` command has one. */
  takeTrap(text: Bytes): (() => number) | undefined {
    const trap = this.#trap;
    this.#trap = undefined;
    return trap?.text === text ? trap.run : undefined;
  }

  detach(unit: Unit, fragment: number, values: Variant[]): Detached {
    return detachFragment(this.shell, unit, fragment, values);
  }

  enumerate(text: Bytes): Bytes[] {
    return enumerate(text, { globstar: text.includes("**") && this.shell.globstar() });
  }

  /** The text of a variable, which `runner` is about to run. */
  codeIn(name: Bytes, runner: Bytes): Source {
    const variable = this.variable(name);
    if (!variable.exists()) {
      throw new GbError(`$${name} is not set, so ${runner} has nothing to run`);
    }
    return { name: `$${name}`, text: toString(variable.get()) };
  }

  runVariable(name: Bytes, args: Variant[]): Bytes[] {
    const { shell } = this;
    const source = this.codeIn(name, `@${name}`);
    const output = this.capture(() =>
      withArguments(
        args.map((arg) => display(arg ?? null)),
        () => shell.execute(source, "script"),
      )
    );
    return linesOf(output);
  }

  evaluateWith(expression: Bytes, variables: GbObject | null): Variant {
    if (variables && !(variables instanceof Collection)) {
      typeMismatch("Collection", variables.gbClass.name);
    }
    const used = new Set(lowerCase(expression).match(/[\w$]+/g));
    const entries = [...variables?.entries() ?? []].filter(([name]) => used.has(lowerCase(name)));
    try {
      return this.shell.runner.evaluate(expression, new Map(entries));
    } catch (error) {
      // The place that helps is that of the `Eval`.
      if (error instanceof GbError && error.frames.length === 1) error.frames.pop();
      throw error instanceof SourceError ? new GbError(error.message) : error;
    }
  }

  display(value: Variant): void {
    printLines(value);
  }

  nextBlock(): void {
    const isSameBlock = this.#hasEchoed && Date.now() - this.#blockStart < LONGEST_ECHOING;
    this.#hasEchoed = false;
    if (isSameBlock) return;
    this.shell.linker.block++;
    this.#blockStart = Date.now();
  }

  echoed(): void {
    this.#hasEchoed = this.shell.findCommand("echo") === undefined;
  }

  defined(unit: Unit, definition: DefinitionText): void {
    this.shell.linker.block++;
    if (this.sharing.has(unit)) this.shell.catalog.define(definition);
  }

  get isTracing(): boolean {
    return this.tracing ?? toBoolean(this.variable("trace").peek());
  }

  trace(place: Place): void {
    if (!this.isTracing) return;
    const [text] = place.source.text.slice(place.start, place.end).split("\n", 1);
    printError(`+ ${place.source.name}:${positionOf(place).line}: ${text}\n`);
  }
}
