// One script under `gsh check`: its nodes by kind, and the warnings about it so far.
import type { Bytes } from "../../os/bytes.ts";
import type { Shell } from "../../shell/shell.ts";
import { placeOf } from "../../syntax/parse.ts";
import type { Place, Span } from "../../syntax/source.ts";
import { type Expression, type Program, type Statement, walk } from "../../syntax/tree.ts";
import type { Finding } from "./findings.ts";

type Node = Expression | Statement;

/** More would only bury the first, and each takes time to place in a long script. */
const MOST_WARNINGS = 200;

/** The statements or expressions of one kind below `root`. */
export function nodesIn<K extends Node["kind"]>(root: unknown, kind: K): (Node & { kind: K })[] {
  const found: unknown[] = [];
  // The parts of a command line have kinds too, but no places.
  walk(root, (node) => node.kind === kind && "start" in node && found.push(node));
  return found as (Node & { kind: K })[];
}

function isSilenced({ source: { text }, start }: Place): boolean {
  const restOfLine = /.*['#][ \t]*check:[ \t]*ignore\b/iy;
  restOfLine.lastIndex = start;
  return restOfLine.test(text);
}

export class Review {
  readonly #warnings = new Map<string, Finding>();
  readonly #nodes: Map<unknown, unknown[]>;
  /** Every variable, constant and parameter that the script declares anywhere, by lower case. */
  readonly declared = new Map<Bytes, Bytes>();

  constructor(
    readonly program: Program,
    readonly shell: Pick<Shell, "vocabulary" | "variables" | "findCommand" | "commandNames">,
  ) {
    const all: Record<string, unknown>[] = [];
    walk([program.declarations, program.body], (node) => {
      if ("start" in node) all.push(node);
      const name = node.name ?? (node.target as Record<string, unknown> | undefined)?.name;
      if (node.type && typeof name === "string") this.declared.set(name.toLowerCase(), name);
    });
    this.#nodes = Map.groupBy(all, ({ kind }) => kind);
  }

  all<K extends Node["kind"]>(kind: K): (Node & { kind: K })[] {
    return (this.#nodes.get(kind) ?? []) as (Node & { kind: K })[];
  }

  /** Whether the text of the script, or of a file that it includes, has this anywhere. */
  mentions(pattern: RegExp): boolean {
    return this.program.sources.some(({ source }) => pattern.test(source.text));
  }

  placeOf(span: Span): Place {
    return placeOf(this.program, span);
  }

  written(span: Span): Bytes {
    const { source, start, end } = this.placeOf(span);
    return source.text.slice(start, end);
  }

  warn(code: string, message: Bytes, span: Span): void {
    this.#add(code, message, this.placeOf(span));
  }

  /** An error under `Try` is expected. */
  warnOfFailure(message: Bytes, place: Place): void {
    const isTried = this.all("try").map((node) => this.placeOf(node))
      .some(({ source, start, end }) =>
        source === place.source && start <= place.start && place.start < end
      );
    if (!isTried) this.#add("will-fail", `This fails when it is reached: ${message}`, place);
  }

  #add(code: string, message: Bytes, place: Place): void {
    if (this.#warnings.size >= MOST_WARNINGS || isSilenced(place)) return;
    const key = `${place.source.name} ${
      place.source.text.lastIndexOf("\n", place.start)
    } ${message}`;
    if (!this.#warnings.has(key)) {
      this.#warnings.set(key, { severity: "warning", code, message, place });
    }
  }

  findings(): Finding[] {
    const file = ({ place }: Finding) =>
      this.program.sources.findIndex(({ source }) => source === place.source);
    return [...this.#warnings.values()]
      .sort((a, b) => file(a) - file(b) || a.place.start - b.place.start);
  }
}
