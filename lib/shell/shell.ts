import { BUILTIN_COMMANDS, builtinNamed } from "../builtins/index.ts";
import type { BuiltinHost } from "../builtins/host.ts";
import { Context } from "../context/context.ts";
import { Executor } from "../exec/executor.ts";
import type { InternalCommand, ScriptCommand } from "../exec/host.ts";
import { programArguments, runningProgram } from "../library/application/application.ts";
import { classLookup } from "../library/objects/reflection.ts";
import { nativeClasses } from "../library/registry.ts";
import { Aliases } from "../linking/aliases.ts";
import { Catalog } from "../linking/catalog.ts";
import { Linker } from "../linking/linker.ts";
import { vocabularyOf } from "../linking/vocabulary.ts";
import type { Bytes } from "../os/bytes.ts";
import { pluginClasses } from "../plugins/shell/classes.ts";
import type { Callable } from "../runtime/callable.ts";
import type { GbClass } from "../runtime/classes.ts";
import { toBoolean } from "../runtime/convert.ts";
import type { RunMode } from "../runtime/evaluator.ts";
import type { Variant } from "../runtime/types.ts";
import type { Outline } from "../syntax/outline.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import type { Place, Source } from "../syntax/source.ts";
import { Variables } from "../variables/resolution.ts";
import { detachTask } from "./child_shell.ts";
import { commandNames, findCommand, isCommand } from "./command_lookup.ts";
import { builtinCallable } from "./commands.ts";
import { CompilerHost } from "./compiler_host.ts";
import { Guard } from "./guard.ts";
import { Runner } from "./runner.ts";
import { signalCatching } from "../os/interrupt.ts";
import { catchEndingSignals, handleSignal } from "../exec/signal_watcher.ts";
import type { Trap } from "../exec/traps.ts";
import { trapFor } from "./traps.ts";
import { Advice } from "./advice.ts";
import { Bash, type Changes } from "../bash/state/bash.ts";
import type { BashState } from "../bash/state/state.ts";
import { ShellBash } from "./bash_commands.ts";
import { followBash } from "./bash_changes.ts";

export interface ShellOptions {
  readonly interactive: boolean;
  /** `-s`: make a private, temporary context. */
  readonly single?: boolean;
  /** It reads /etc/profile and the user's own. */
  readonly login?: boolean;
  /** `-t` */
  readonly trace?: boolean;
  /** `-e`, `-o pipefail` and so on, as words for `set`. They apply after the start-up files. */
  readonly set?: readonly Bytes[];
  /** `$0`, `$1`… */
  readonly args: readonly Bytes[];
}

/** One running shell. It assembles the parts, and gives each the others that it asks for. */
export class Shell implements BuiltinHost {
  /** Opened at first use. */
  readonly context: Context;
  readonly variables: Variables = new Variables(this);
  readonly catalog: Catalog = new Catalog(this);
  readonly aliases: Aliases;
  readonly executor: Executor = new Executor(this);
  readonly runner: Runner = new Runner(this);
  readonly linker: Linker = new Linker(
    this.catalog,
    (source) => this.runner.load(source),
    () => [...this.variables.classes(), ...pluginClasses(this)],
  );
  readonly host: CompilerHost = new CompilerHost(this);
  readonly advice: Advice = new Advice(this);
  readonly vocabulary: Vocabulary;
  readonly builtinCommands = BUILTIN_COMMANDS;
  readonly bash: Bash = new Bash(this);
  readonly bashCommands: ShellBash = new ShellBash(this);
  findFallback: BuiltinHost["findFallback"];
  onDirectoryChange: BuiltinHost["onDirectoryChange"];
  status = 0;
  readonly #guard: Guard = new Guard(this);

  constructor(readonly options: ShellOptions) {
    this.context = Context.open({ single: options.single });
    this.aliases = new Aliases(options.interactive);
    this.vocabulary = vocabularyOf(
      this.aliases,
      this.linker,
      (word) => isCommand(this, word),
      (name) => this.bash.state.variables.has(name),
    );
    this.args = options.args;
    if (options.trace) this.setTracing(true);
    signalCatching.handle = handleSignal;
    signalCatching.needCleanUp = catchEndingSignals;
    runningProgram.findClass = classLookup.find = (name) => this.findClass(name);
    runningProgram.findSub = (name) => this.findSub(name);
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

  setTracing(on: boolean): void {
    this.host.tracing = on;
  }

  execute(source: Source, mode: RunMode): number {
    return this.runner.execute(source, mode);
  }

  evaluate(expression: Bytes): Variant {
    return this.runner.evaluate(expression);
  }

  outline(source: Source): Outline {
    return this.runner.outline(source);
  }

  check(source: Source): void {
    this.runner.check(source);
  }

  guard(action: () => number): number {
    return this.#guard.run(action);
  }

  get uncaughtErrors(): number {
    return this.#guard.uncaught;
  }

  warn(message: Bytes): void {
    this.#guard.warn(message);
  }

  placeToName(): Place | undefined {
    const { site, running } = this.linker;
    const isTyped = this.options.interactive && site?.unit === running[0] &&
      !this.aliases.startingUp;
    return isTyped ? undefined : site?.place;
  }

  /** Registers work for the end of the process. */
  atExit(action: () => void): void {
    this.#guard.atExit(action);
  }

  /** Flushes output, does that work and ends the process. */
  exit(status: number): never {
    return this.#guard.exit(status);
  }

  hasSub(name: Bytes): boolean {
    return builtinNamed(name) !== undefined || this.linker.hasSub(name);
  }

  findSub(name: Bytes): Callable | undefined {
    const builtin = builtinNamed(name);
    return this.linker.findSub(name) ?? (builtin && builtinCallable(this, builtin));
  }

  findClass(name: Bytes): GbClass | undefined {
    return this.linker.findClass(name);
  }

  findCommand(name: Bytes): InternalCommand | ScriptCommand | undefined {
    return findCommand(this, name);
  }

  commandNames(): Iterable<Bytes> {
    return commandNames(this);
  }

  get isInBlock(): boolean {
    return this.linker.running.length > 0;
  }

  get isTesting(): boolean {
    return this.host.testing > 0;
  }

  snapshot(): () => void {
    const { args, variables: { own }, bash: { state } } = this;
    return () => [this.args, this.variables.own, this.bash.state] = [args, own, state];
  }

  assign(name: Bytes, value: Bytes): void {
    this.variables.assign(name, value);
  }

  onBashChange(earlier: BashState, changes: Changes): void {
    followBash(this, earlier, changes);
  }

  trapFor(text: Bytes): Trap {
    return trapFor(this, text);
  }

  globstar(): boolean {
    return toBoolean(this.variables.named("globstar").peek());
  }
}
