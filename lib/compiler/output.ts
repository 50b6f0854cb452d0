import type { Bytes } from "../os/bytes.ts";
import type { Frame as ErrorFrame } from "../runtime/errors.ts";
import { Appender } from "../library/text/long_text.ts";
import type { Span } from "../syntax/source.ts";
import type { Code } from "./code.ts";
import type { Local, Routine } from "./scope.ts";
import type { Symbol } from "./symbols.ts";
import type { Unit } from "./unit.ts";

/** The JavaScript of one unit as it grows, with the values that it refers to. */
export class Output {
  readonly #values = new Map<unknown, string>();
  readonly #appenders = new Map<string, Appender>();
  readonly #frames: { routine: Routine; span: Span; made?: ErrorFrame }[] = [];
  /** Variables that belong to the whole unit. A child process is given their values. */
  readonly statics: Code[] = [];
  /** The variables that the top level declares outside any block, which subs may use too. */
  topLevel: ReadonlyMap<Bytes, Local> = new Map();
  /** The variables that subs declare for the whole unit. */
  readonly subVariables = new Map<Bytes, Local>();
  /** Constants, each after those that it needs. A null entry is being compiled. */
  readonly constants = new Map<Symbol, Code | null>();
  /** Declarations of functions and constants. */
  readonly definitions: string[] = [];
  /** How many stages could go to a child process, and the one that this process is to run. */
  fragmentCount = 0;
  fragment = "undefined";

  constructor(readonly unit: Unit) {}

  use(value: unknown): string {
    let name = this.#values.get(value);
    if (!name) this.#values.set(value, name = `k${this.#values.size}`);
    return name;
  }

  /** Makes a variable of the top level belong to the unit. Until then it is quicker to use. */
  share(local: Local): Local {
    if (local.frame) this.statics.push(local);
    local.frame = undefined;
    return local;
  }

  appenderOf(variable: string): Appender {
    if (!this.#appenders.has(variable)) this.#appenders.set(variable, new Appender());
    return this.#appenders.get(variable)!;
  }

  addFrame(routine: Routine, span: Span): number {
    return this.#frames.push({ routine, span }) - 1;
  }

  frame(index: number): ErrorFrame {
    const entry = this.#frames[index];
    const { routine: { name, owner }, span } = entry;
    return entry.made ??= {
      name: owner.declaration ? `${owner.gbClass.name}.${name}` : name,
      place: this.unit.placeOf(span),
      owner: owner.gbClass,
    };
  }

  /** Runs generated code, and gives what it returns. */
  instantiate(body: string): unknown {
    const names = [...this.#values.values()].map((name, i) => `const ${name}=values[${i}];`);
    return new Function("values", `"use strict";${names.join("")}${body}`)([
      ...this.#values.keys(),
    ]);
  }
}
