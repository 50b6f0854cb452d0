// Parses, compiles and runs gsh code.
import { Unit, type UnitOptions, UnknownClassError } from "../compiler/unit.ts";
import { runWithEvents } from "../library/streams/event_loop.ts";
import type { Aliases } from "../linking/aliases.ts";
import type { Linker } from "../linking/linker.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { RunMode } from "../runtime/evaluator.ts";
import type { Variant } from "../runtime/types.ts";
import { hasEffect } from "../syntax/declarations.ts";
import { type Outline, outlineOf } from "../syntax/outline.ts";
import { parseBlock, type Parsed, parseFormula, parseScript } from "../syntax/parse.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";
import { type Program, walk } from "../syntax/tree.ts";
import type { CompilerHost } from "./compiler_host.ts";
import { runMain, unload } from "./gambas_program.ts";
import { isCatchingSignals } from "../exec/signal_watcher.ts";
import type { Advice } from "./advice.ts";

/** How many compiled expressions, and names of ended variables, a shell keeps. */
const MOST_KEPT = 500;

export interface RunnerHost {
  readonly advice: Advice;
  readonly aliases: Aliases;
  readonly linker: Linker;
  readonly vocabulary: Vocabulary;
  readonly host: CompilerHost;
  warn(message: Bytes): void;
  atExit(action: () => void): void;
}

function sound({ program, errors }: Parsed): Program {
  if (errors.length > 0) throw errors[0];
  return program;
}

/** Looking out for signals can halve the speed of a loop, so code that only computes does not. */
function mayCatchSignals({ sources, body, declarations }: Program): boolean {
  let found = body.some(({ kind }) => kind === "pipeline") ||
    sources.some(({ source }) => /\b(?:temp|exec|shell|task|signal)\b/i.test(source.text));
  if (!found) walk([body, declarations], ({ kind }) => found ||= kind === "pipeline");
  return found;
}

export class Runner {
  /** For each unit that `execute` has run, the count of the aliases that its parser saw. */
  readonly aliasesWhenParsed = new WeakMap<Unit, number>();
  readonly #formulas = new Map<Bytes, Unit>();

  constructor(private readonly shell: RunnerHost) {}

  /** The unit of a file of definitions. */
  load(source: Source): Unit {
    return this.unitOf(sound(parseBlock(source, this.shell.vocabulary)));
  }

  unitOf(program: Program, options: UnitOptions = {}): Unit {
    // Tracing is compiled in only where it is on, or where the code might turn it on.
    const trace = !options.formula && !this.shell.aliases.startingUp &&
      (this.shell.host.isTracing ||
        program.sources.some(({ source }) => /trace/i.test(source.text)));
    return new Unit(program, this.shell.host, {
      interruptible: isCatchingSignals() || mayCatchSignals(program),
      trace,
      ...options,
    });
  }

  execute(source: Source, mode: RunMode): number {
    this.shell.linker.block++;
    // A `Sub Main` that is typed is only a definition.
    const isWhole = mode === "script" || source.name === "-c";
    const program = sound((isWhole ? parseScript : parseBlock)(source, this.shell.vocabulary));
    const unit = this.unitOf(program);
    this.shell.advice.beforeRunning(unit);
    this.aliasesWhenParsed.set(unit, this.shell.aliases.count);
    if (mode === "shared" && !program.isGambas) this.shell.host.sharing.add(unit);
    if (unit.classes.size > 0 && isWhole) this.shell.atExit(() => unload(unit));
    const { linker } = this.shell;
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
      this.shell.warn(`${error.message}; define it before this is used`);
      declarations.forEach((declaration, i) => "definition" in declaration && unit.pass(i));
      return true;
    }
  }

  #ended(unit: Unit): void {
    if (unit.classes.size > 0) this.shell.linker.forget();
    const { endedNames } = this.shell.host;
    if (endedNames.size > MOST_KEPT) endedNames.clear();
    for (const name of unit.localNames) endedNames.add(lowerCase(name));
  }

  evaluate(expression: Bytes, variables: ReadonlyMap<Bytes, Variant> = new Map()): Variant {
    const formula = [...variables.keys()];
    const key = `${formula} ${expression}`;
    let unit = this.#formulas.get(key);
    if (!unit) {
      const program = parseFormula(
        { name: "expression", text: expression },
        this.shell.vocabulary,
        formula,
      );
      unit = this.unitOf(program, { formula });
      if (this.#formulas.size >= MOST_KEPT) this.#formulas.clear();
      this.#formulas.set(key, unit);
    }
    if (this.shell.linker.running.length === 0) this.shell.linker.block++;
    return unit.run(...variables.values());
  }

  outline(source: Source): Outline {
    return outlineOf(sound(parseScript(source, this.shell.vocabulary)));
  }

  check(source: Source): void {
    this.unitOf(sound(parseScript(source, this.shell.vocabulary))).compile();
  }
}
