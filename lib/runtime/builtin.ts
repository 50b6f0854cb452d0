import type { Implementation } from "./classes.ts";

/** A built-in function. The compiler, `help`, completion and the manual all read this. */
export interface Builtin {
  /** Every spelling, the usual one first: `["Left", "Left$"]`. */
  readonly names: readonly string[];
  /**
   * The code for each signature (see `parseSignature`). A call takes the first form whose parameter
   * types are exactly its arguments' types. Failing that it takes the last form that allows so many
   * arguments, and converts them.
   */
  readonly forms: Readonly<Record<string, Implementation>>;
  /** The positions of the String and Integer parameters to which Gambas does not convert. */
  readonly strict?: readonly number[];
  readonly help: string;
  /** One line of gsh, and what it prints unless that varies. The tests run it. */
  readonly example: readonly [code: string, output?: string];
}

/**
 * The statements that are library calls, by the names that the parser gives them. Keywords among
 * their arguments become the `OpenMode` and `ProcessMode` flags.
 */
export type Operations = Readonly<Record<string, Readonly<Record<string, Implementation>>>>;
