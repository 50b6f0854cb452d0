// Source text, places in it, and the error that names one.
import { type Bytes, toText } from "../os/bytes.ts";

/** A piece of gsh text and where it came from. */
export interface Source {
  /** The path, or a label such as `-c` or `stdin`. */
  readonly name: Bytes;
  readonly text: Bytes;
  /** The number of the first line, for a block that is part of a longer input. */
  readonly firstLine?: number;
  /** It is being typed, so more lines may follow. */
  readonly mayGoOn?: boolean;
}

/** Offsets into a source's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place extends Span {
  readonly source: Source;
}

/** Source that cannot be parsed or compiled. */
export class SourceError extends Error {
  constructor(
    message: Bytes,
    readonly place: Place,
    /** More lines could still make it right, so a prompt should wait for them. */
    readonly incomplete: boolean = false,
  ) {
    super(message);
  }
}

export interface Position {
  readonly line: number;
  /** Counted in characters, from 1. */
  readonly column: number;
  /** The offset at which the line starts. */
  readonly lineStart: number;
}

export function positionOf({ source, start }: Place): Position {
  let line = source.firstLine ?? 1;
  let lineStart = 0;
  for (let at; (at = source.text.indexOf("\n", lineStart)) !== -1 && at < start; line++) {
    lineStart = at + 1;
  }
  return { line, column: [...toText(source.text.slice(lineStart, start))].length + 1, lineStart };
}
