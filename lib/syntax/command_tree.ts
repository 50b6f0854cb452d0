// The part of the syntax tree that holds command lines.
import type { Bytes } from "../os/bytes.ts";
import type { Argument, Expression, ExpressionOf, Statement } from "./tree.ts";
import type { Span } from "./source.ts";

export type CommandExpression =
  /** `$(…)` gives the output, and backticks the status. */
  | { kind: "output" | "status"; body: Statement[] }
  /** `@(…)` */
  | { kind: "lines"; body: Statement[] }
  /** `<(…)`, or `>(…)`, to which the command `writes`. */
  | { kind: "process"; writes: boolean; body: Statement[] }
  /** The `$(…)` of `export $(…)`, which gives a word for each setting. */
  | { kind: "settings"; output: Expression }
  /** The text given to `trap`, read in place so that it sees the variables around it. */
  | { kind: "trap"; text: Bytes; body: Statement[] }
  /** `$((…))` */
  | { kind: "arithmetic"; text: Word }
  /** `${…}` with more than a name in it. */
  | {
    kind: "parameter";
    variable: ExpressionOf<"name">;
    form: ParameterForm;
    index?: Word;
    operands: Word[];
  }
  /** `$"…"` */
  | { kind: "enumeration"; text: Expression }
  /** `@name(…)` */
  | { kind: "runVariable"; name: Bytes; args: Argument[] };

export interface ParameterForm {
  /** Without its `$`. */
  readonly name: Bytes;
  readonly prefix?: "#" | "!";
  /** It stands for a list: `${name[@]}`, `${name[*]}`, `${@}` or `${*}`. */
  readonly all?: "@" | "*";
  /** `:-`, `##`, `//` and so on, or `:` for a slice. */
  readonly operator?: string;
}

export type CommandStatement =
  | { kind: "pipeline"; stage: Stage; text: Bytes; background: boolean }
  /** `a && ! b || c` */
  | { kind: "chain"; links: Link[] };

export interface Link {
  readonly operator?: "&&" | "||";
  readonly negated: boolean;
  readonly statement: Statement;
}

export type Stage =
  | {
    kind: "command";
    environment: { name: Bytes; value: Word }[];
    words: Word[];
    external: boolean;
    redirections: Redirection[];
  }
  | { kind: "block"; subshell: boolean; body: Statement[]; redirections: Redirection[] }
  | { kind: "pipe"; stages: Stage[] }
  | { kind: "tee" | "join"; hub: Stage; branches: { stage: Stage; errors: boolean }[] };

export type Word = Part[];

export type Part =
  | { kind: "bare" | "quoted"; text: Bytes }
  /** `braced` tells `{x}` from `$x`. `mayBeUnset` is for the `$X` of `export X=/opt:$X`. */
  | { kind: "value"; value: Expression; quoted: boolean; braced: boolean; mayBeUnset?: boolean };

export type Redirection =
  /** `operator` is the span of a `&>`. */
  | { kind: "write"; fd: number; append: boolean; word: Word; operator?: Span }
  /** To a lone `$name` or a declared variable. */
  | { kind: "store"; fd: number; append: boolean; target: ExpressionOf<"name"> }
  | { kind: "status"; target: Expression }
  | { kind: "duplicate"; fd: number; to: number }
  /** `>&$fd`. If the word is no number, `otherwise` applies. */
  | { kind: "duplicateNamed"; fd: number; word: Word; otherwise: Redirection[] }
  | { kind: "read"; fd: number; word: Word }
  | { kind: "readNamed"; fd: number; words: Word[] }
  | { kind: "text"; fd: number; word: Word; newline: boolean };
