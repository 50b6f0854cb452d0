import { Unit, type UnitOptions, UnknownClassError } from "../compiler/unit.ts";
import { Context } from "../context/context.ts";
import { Executor } from "../exec/executor.ts";
import type { InternalCommand, ScriptCommand } from "../exec/host.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { Interrupt } from "../os/interrupt.ts";
import { selfArgv } from "../os/launch.ts";
import { dieOf, Signal } from "../os/signals.ts";
import type { Callable } from "../runtime/callable.ts";
import type { GbClass } from "../runtime/classes.ts";
import { toBoolean } from "../runtime/convert.ts";
import { Quit } from "../runtime/errors.ts";
import { isStackOverflow, stackOverflow, toGbError } from "../runtime/handling.ts";
import { programArguments, runningProgram } from "../runtime/io/application.ts";
import { runWithEvents } from "../runtime/io/loop.ts";
import { finishIo, flushAll, stderr } from "../runtime/io/standard.ts";
import { classLookup } from "../runtime/reflection.ts";
import { nativeClasses } from "../runtime/registry.ts";
import type { Variant } from "../runtime/types.ts";
import { hasEffect } from "../syntax/declarations.ts";
import { STATEMENT_KEYWORDS } from "../syntax/keywords.ts";
import { type Outline, outlineOf } from "../syntax/outline.ts";
import { parseBlock, type Parsed, parseFormula, parseScript } from "../syntax/parse.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import { positionOf, type Source, SourceError } from "../syntax/source.ts";
import type { Program } from "../syntax/tree.ts";
import { Aliases } from "./aliases.ts";
import { BUILTIN_COMMANDS } from "./builtins/index.ts";
import { builtinCallable, builtinCommand, subCommand } from "./commands.ts";
import { runMain, unload } from "./gambas_program.ts";
import { SessionHost } from "./host.ts";
import { lateAlias } from "./late_alias.ts";
import { Library } from "./library.ts";
import { Linker } from "./linker.ts";
import { findPluginCommand } from "./plugins.ts";
import { describeError, describeSourceError } from "./report.ts";
import type { RunMode, Shell, ShellOptions } from "./shell.ts";
import { detachTask } from "./stage.ts";
import { Variables } from "./variables.ts";
import { vocabularyOf } from "./vocabulary.ts";

/** How many compiled expressions, and names of ended variables, a shell keeps. */
const MOST_KEPT = 500;

/** How deep subs that are run as commands may nest. The stack must have room left to clean up. */
const MOST_NESTED = 1000;

function sound({ program, errors }: Parsed): Program {
  if (errors.length > 0) throw errors[0];
  return program;
}

/** One running shell. */
export class Session implements Shell {
  readonly context: Context;
  readonly variables: Variables = new Variables(this);
  readonly library: Library = new Library(this);
  readonly aliases: Aliases;
  readonly executor: Executor = new Executor(this);
  readonly linker: Linker = new Linker(
    this,
    (source) => this.unitOf(sound(parseBlock(source, this.vocabulary))),
  );
  readonly host: SessionHost = new SessionHost(this);
  readonly vocabulary: Vocabulary = vocabularyOf(this, this.linker);
  readonly builtinCommands = BUILTIN_COMMANDS;
  readonly commandFinders: Shell["commandFinders"] = [];
  /** For each unit that `execute` has run, the count of the aliases that its parser saw. */
  readonly aliasesWhenParsed = new WeakMap<Unit, number>();
  status = 0;
  readonly #formulas = new Map<Bytes, Unit>();
  readonly #exitActions: (() => void)[] = [];
  #guards = 0;

  constructor(readonly options: ShellOptions) {
    this.context = Context.open({ single: options.single });
    this.aliases = new Aliases(options.interactive);
    this.args = options.args;
    if (options.trace) this.setTracing(true);
    runningProgram.findClass = classLookup.find = (name) => this.findClass(name);
    runningProgram.detachTask = (values) => detachTask(this, values);
    classLookup.all = () => [
      ...nativeClasses(),
      ...this.linker.units.flatMap((unit) =>
        [...unit.classes.values()].map(({ gbClass }) => gbClass)
      ),
    ];
  }

  get args(): readonly Bytes[] {
    return programArguments.values;
  }

  set args(args: readonly Bytes[]) {
    programArguments.values = args;
  }

  withArguments<T>(args: readonly Bytes[], action: () => T): T {
    const outer = this.args;
    this.args = args;
    try {
      return action();
    } finally {
      this.args = outer;
    }
  }

  setTracing(on: boolean): void {
    this.host.tracing = on;
  }

  unitOf(program: Program, options: UnitOptions = {}): Unit {
    // Tracing is compiled in only where it is on, or where the code might turn it on.
    const trace = !options.formula && !this.aliases.startingUp &&
      (this.host.isTracing || program.sources.some(({ source }) => /trace/i.test(source.text)));
    return new Unit(program, this.host, {
      interruptible: this.options.interactive,
      trace,
      ...options,
    });
  }

  execute(source: Source, mode: RunMode): number {
    this.linker.block++;
    // A `Sub Main` that is typed is only a definition.
    const isWhole = mode === "script" || source.name === "-c";
    const program = sound((isWhole ? parseScript : parseBlock)(source, this.vocabulary));
    const unit = this.unitOf(program);
    this.aliasesWhenParsed.set(unit, this.aliases.count);
    if (mode === "shared" && !program.isGambas) this.host.sharing.add(unit);
    if (unit.classes.size > 0 && isWhole) this.atExit(() => unload(unit));
    const { linker } = this;
    const { site } = linker;
    linker.site = undefined;
    linker.running.push(unit);
    try {
      if (mode === "shared" && this.#definesForLater(unit)) return 0;
      if (program.isGambas) return runMain(unit);
      const run = () => unit.run() as number;
      return isWhole ? runWithEvents(run) : run();
    } finally {
      linker.site = site;
      linker.block++;
      // A script's classes stay, for the objects of them that it leaves behind.
      if (mode === "shared" || unit.classes.size === 0) {
        linker.running.splice(linker.running.indexOf(unit), 1);
      }
      if (mode === "shared") this.#ended(unit);
    }
  }

  /** Classes that need each other can only be typed one at a time, so the first is kept. */
  #definesForLater(unit: Unit): boolean {
    try {
      unit.compile();
      return false;
    } catch (error) {
      const { body, declarations } = unit.program;
      if (
        !(error instanceof UnknownClassError) || body.some(hasEffect) || unit.classes.size === 0
      ) throw error;
      this.warn(`${error.message}; define it before this is used`);
      declarations.forEach((declaration, i) => "definition" in declaration && unit.pass(i));
      return true;
    }
  }

  #ended(unit: Unit): void {
    if (unit.classes.size > 0) this.linker.forget();
    const { endedNames } = this.host;
    if (endedNames.size > MOST_KEPT) endedNames.clear();
    for (const name of unit.localNames) endedNames.add(lowerCase(name));
  }

  runStartupFile(source: Source): number {
    this.aliases.startingUp = true;
    try {
      return this.execute(source, "shared");
    } finally {
      this.aliases.startingUp = false;
    }
  }

  guard(action: () => number): number {
    if (this.#guards >= MOST_NESTED) throw stackOverflow();
    this.#guards++;
    try {
      return action();
    } catch (error) {
      // These have to unwind everything that is running, down to the prompt.
      if (this.#guards > 1 && (error instanceof Interrupt || isStackOverflow(error))) throw error;
      if (!(error instanceof Interrupt)) return this.status = this.#report(error);
      if (!this.options.interactive) this.#end(() => dieOf(error.signal));
      if (error.signal === Signal.HUP) throw new Quit(128 + error.signal);
      return this.status = 128 + error.signal;
    } finally {
      this.#guards--;
    }
  }

  #report(thrown: unknown): number {
    if (thrown instanceof SourceError) {
      this.#writeError(describeSourceError(thrown));
      return 2;
    }
    const error = toGbError(thrown);
    const located = describeError(error);
    if (located) this.#writeError(located);
    else this.warn(error.explanation);
    return 1;
  }

  /** After what has been printed so far. If that cannot be written, this must still be. */
  #writeError(text: Bytes): void {
    for (const step of [flushAll, () => stderr.write(text), () => stderr.flush()]) {
      try {
        step();
      } catch (error) {
        if (error instanceof Interrupt) throw error;
      }
    }
  }

  warn(message: Bytes): void {
    const place = this.linker.site?.place;
    const isTyped = this.options.interactive && this.linker.site?.unit === this.linker.running[0] &&
      !this.aliases.startingUp;
    const where = place && !isTyped ? `${place.source.name}:${positionOf(place).line}: ` : "";
    this.#writeError(`gsh: ${where}${message}\n`);
  }

  evaluate(expression: Bytes, variables: ReadonlyMap<Bytes, Variant> = new Map()): Variant {
    const formula = [...variables.keys()];
    const key = `${formula} ${expression}`;
    let unit = this.#formulas.get(key);
    if (!unit) {
      const program = parseFormula(
        { name: "expression", text: expression },
        this.vocabulary,
        formula,
      );
      unit = this.unitOf(program, { formula });
      if (this.#formulas.size >= MOST_KEPT) this.#formulas.clear();
      this.#formulas.set(key, unit);
    }
    if (this.linker.running.length === 0) this.linker.block++;
    return unit.run(...variables.values());
  }

  outline(source: Source): Outline {
    return outlineOf(sound(parseScript(source, this.vocabulary)));
  }

  check(source: Source): void {
    this.unitOf(sound(parseScript(source, this.vocabulary))).compile();
  }

  /** The words that would close what a text leaves open, or undefined if it needs no more lines. */
  closersOf(text: Bytes): readonly Bytes[] | undefined {
    // A `''` comment belongs to the sub below it, and a final backslash to the next line.
    if (/^(?:[ \t]*''.*\n?)+$/.test(text)) return [];
    const { open, program } = parseBlock({ name: "", text }, this.vocabulary);
    const end = program.body.at(-1)?.end ?? 0;
    const goesOn = /(?<!\\)(?:\\\\)*\\\n?$/.test(text.slice(-100)) && !/['#]/.test(text.slice(end));
    return open ?? (goesOn ? [] : undefined);
  }

  findSub(name: Bytes): Callable | undefined {
    const builtin = this.linker.builtin(name);
    return this.linker.findSub(name) ?? (builtin && builtinCallable(this, builtin));
  }

  findClass(name: Bytes): GbClass | undefined {
    return this.linker.findClass(name);
  }

  findCommand(name: Bytes): InternalCommand | ScriptCommand | undefined {
    if (name.includes("/")) return undefined;
    const alias = lateAlias(this, name);
    if (alias) return alias;
    if (this.linker.hasSub(name)) return subCommand(this, name);
    const builtin = this.linker.builtin(name);
    if (builtin) return builtinCommand(this, builtin);
    if (name.startsWith(":") && name.length > 1) return findPluginCommand(this, name);
    const script = this.linker.findScript(name);
    if (script) return { kind: "script", argv: [...selfArgv(), "run", script] };
    for (const find of this.commandFinders) {
      const found = find(name);
      if (found) return found;
    }
    return undefined;
  }

  *commandNames(): Generator<Bytes> {
    for (const unit of this.linker.units) yield* unit.subNames();
    for (const { names } of this.builtinCommands) yield* names;
    yield* this.library.names("sub");
    yield* this.library.names("script");
    for (const { name } of this.aliases.all()) yield name;
    yield* STATEMENT_KEYWORDS;
  }

  globstar(): boolean {
    return toBoolean(this.variables.named("globstar").peek());
  }

  atExit(action: () => void): void {
    this.#exitActions.push(action);
  }

  exit(status: number): never {
    return this.#end((failure) => Deno.exit(status || failure));
  }

  /** Every step is taken, whatever happens to the one before. `leave` learns of any failure. */
  #end(leave: (failure: number) => never): never {
    let failure = 0;
    for (
      const step of [...this.#exitActions.splice(0).reverse(), finishIo, () => this.context.close()]
    ) {
      try {
        step();
      } catch (error) {
        if (error instanceof Quit) failure ||= error.status;
        else if (!(error instanceof Interrupt)) failure = this.#report(error);
      }
    }
    return leave(failure);
  }
}
