// The part of the syntax tree that holds command lines.
import type { Bytes } from "../os/bytes.ts";
import type { Argument, Expression, ExpressionOf, Statement } from "./tree.ts";

export type CommandExpression =
  /** `$(…)` gives the output, and backticks the status. */
  | { kind: "output" | "status"; body: Statement[] }
  /** `$"…"` */
  | { kind: "enumeration"; text: Expression }
  /** `@name(…)` */
  | { kind: "runVariable"; name: Bytes; args: Argument[] };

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
  /** `braced` tells `{x}` from `$x`. */
  | { kind: "value"; value: Expression; quoted: boolean; braced: boolean };

export type Redirection =
  | { kind: "write"; fd: number; append: boolean; word: Word }
  /** To a lone `$name` or a declared variable. */
  | { kind: "store"; fd: number; append: boolean; target: ExpressionOf<"name"> }
  | { kind: "status"; target: Expression }
  | { kind: "duplicate"; fd: number; to: number }
  | { kind: "read"; fd: number; word: Word }
  | { kind: "readNamed"; fd: number; words: Word[] }
  | { kind: "text"; fd: number; word: Word; newline: boolean };
