// Says so, once in a shell, when code means something else than its writer probably thought.
import type { Unit } from "../compiler/unit.ts";
import { printError } from "../library/files/standard.ts";
import type { Linker } from "../linking/linker.ts";
import type { Bytes } from "../os/bytes.ts";
import { stat } from "../os/files.ts";
import { LOOKALIKE_ADVICE, type LookalikeKind, lookalikes } from "../syntax/lookalikes.ts";
import { type Place, positionOf, type Source } from "../syntax/source.ts";

/** The name of a source that was typed at the prompt. */
const TYPED = "typed";

/** Those that end in an error, and so are worth telling to a script too. */
const FAILING: readonly LookalikeKind[] = ["nameOrValue", "oneLine"];

export class Advice {
  readonly #told = new Set<LookalikeKind>();
  readonly #units = new WeakMap<Source, Unit>();

  constructor(private readonly shell: { readonly linker: Linker }) {}

  beforeRunning(unit: Unit): void {
    const [{ source }] = unit.program.sources;
    const { name, text } = source;
    this.#units.set(source, unit);
    if (name !== TYPED && !/\$result/i.test(text)) return;
    for (const { kind } of lookalikes(unit.program)) {
      // Whether a `$(…)` has several words is known only when it has run. A test of `$result` for
      // a text can never be right and raises no error, so a script is told too.
      if (name === TYPED ? kind !== "splitOutput" : kind === "resultText") {
        printError(this.#once(kind));
      }
    }
  }

  /** Given what an unquoted `$(…)` has made of an argument. */
  onOutput(output: Bytes): void {
    if (this.shell.linker.running.at(-1)?.program.sources[0].source.name !== TYPED) return;
    if (/\S\s+\S/.test(output) && !stat(output)) printError(this.#once("splitOutput"));
  }

  /** Gives the text to show after the error, if there is any. */
  afterError(place: Place): Bytes {
    const unit = this.#units.get(place.source);
    const isHere = (other: Place) =>
      other.source === place.source && positionOf(other).line === positionOf(place).line;
    // A script may report thousands of errors, and its tree is walked only for a likely one.
    const { text } = place.source;
    const [line] = text.slice(text.lastIndexOf("\n", place.start) + 1).split("\n", 1);
    if (!unit || !/vardel|edit|@/i.test(line)) return "";
    return lookalikes(unit.program)
      .filter(({ kind, span }) => FAILING.includes(kind) && isHere(unit.placeOf(span)))
      .map(({ kind }) => this.#once(kind)).join("");
  }

  #once(kind: LookalikeKind): Bytes {
    if (this.#told.has(kind)) return "";
    this.#told.add(kind);
    return `gsh: note: ${LOOKALIKE_ADVICE[kind]}\n`;
  }
}
