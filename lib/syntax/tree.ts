// The syntax tree. It is plain data, so that a child process can be given it as JSON.
import type { Bytes } from "../os/bytes.ts";
import type { DefinitionText } from "./outline.ts";
import type { Source, Span } from "./source.ts";
import type { CommandExpression, CommandStatement } from "./command_tree.ts";

export interface Program {
  /** The source and the files that it includes. A span counts from the `base` of its source. */
  readonly sources: readonly { readonly base: number; readonly source: Source }[];
  /** Subs, classes, constants and the like, which hold for the whole program. */
  readonly declarations: readonly Declaration[];
  readonly body: readonly Statement[];
  /** What `Use` names. */
  readonly components: readonly Name[];
  /** What `Class Name` on one line names, in lower case. They need not exist until they are used. */
  readonly laterClasses: readonly Bytes[];
  /** What subs declare with `Public` or `Private`, for the whole program. */
  readonly subVariables: readonly Variable[];
  /** The aliases that it defines and that the parser has therefore expanded. */
  readonly aliases: readonly Bytes[];
  /** It has a `Sub Main` and no statements, so it is a Gambas program. */
  readonly isGambas: boolean;
}

export interface Name extends Span {
  readonly name: Bytes;
}

/** `String[][]` has a `depth` of 2. */
export interface TypeName extends Name {
  readonly depth: number;
}

export type BinaryOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "\\"
  | "mod"
  | "^"
  | "&"
  | "&/"
  | "and"
  | "or"
  | "xor"
  | "and if"
  | "or if"
  | "shl"
  | "shr"
  | "asl"
  | "asr"
  | "lsl"
  | "lsr"
  | "rol"
  | "ror"
  | "="
  | "<>"
  | "=="
  | "<"
  | ">"
  | "<="
  | ">="
  | "like"
  | "begins"
  | "ends"
  | "match";

export type LiteralType = "Integer" | "Long" | "Float" | "String" | "Boolean" | "Null";

export interface Argument {
  /** Missing in `F(1, , 3)`. */
  readonly value?: Expression;
  readonly byRef?: boolean;
}

export type Expression =
  & Span
  & (
    /** Numbers are written in decimal. */
    | { kind: "literal"; type: LiteralType; text: Bytes }
    /** A string with `#{…}` in it. */
    | { kind: "template"; parts: Expression[] }
    /** In braces, a function's name is the program's own. */
    | { kind: "name"; name: Bytes; isBraced?: boolean }
    /** `with` is the unwritten object of `.name`. */
    | { kind: "me" | "super" | "last" | "error" | "with" }
    | { kind: "unary"; operator: "-" | "not"; operand: Expression }
    | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: "is"; operand: Expression; type: TypeName }
    /** `spread` is a final `...`, which passes on the caller's further arguments. */
    | { kind: "call"; callee: Expression; args: Argument[]; spread: boolean }
    | { kind: "index"; object: Expression; args: Expression[] }
    | { kind: "member"; object: Expression; name: Bytes }
    | { kind: "array"; items: Expression[] }
    | { kind: "collection"; entries: [key: Expression, value: Expression][] }
    /** Without a type, the first argument names the class. `events` is the name after `As`. */
    | { kind: "new"; type?: TypeName; args: Argument[]; events?: Expression }
    /** A statement or expression that is a library call: `Open`, `Exec`, `Mkdir`… */
    | { kind: "operation"; name: string; args: Expression[] }
    /** `#file`, which must not be Null. */
    | { kind: "stream"; operand: Expression }
    /** `Read As T`. Without a type it reads the type of the variable that it is assigned to. */
    | { kind: "read"; stream: Expression; type?: TypeName }
    | { kind: "raise"; name: Bytes; args: Argument[] }
    | CommandExpression
  );

export type ExpressionOf<K extends Expression["kind"]> = Expression & { kind: K };

export interface Variable extends Name {
  readonly type: TypeName;
  readonly initial?: Expression;
  /** `name[2, 3] As T` and `name As Struct T` hold their array or struct from the start. */
  readonly bounds?: Expression[];
  readonly isEmbeddedStruct?: boolean;
}

export interface Branch {
  readonly condition: Expression;
  readonly body: Statement[];
}

export type CaseTest =
  | { kind: "equal" | "like"; value: Expression }
  | { kind: "range"; from?: Expression; to?: Expression };

export interface Case {
  /** Missing for `Default`. */
  readonly tests?: CaseTest[];
  readonly body: Statement[];
}

export interface LoopTest {
  readonly condition: Expression;
  readonly until: boolean;
}

/** A loop's variable, which the loop declares if it gives a type. */
export interface LoopVariable {
  readonly target: Expression;
  readonly type?: TypeName;
}

export type Statement =
  & Span
  & (
    /** If it `isShared`, its variables are among the program's `subVariables`. */
    | ({ kind: "dim"; variables: Variable[]; isShared?: boolean } & Modifiers)
    /** Where a sub, class or struct stands among the statements. */
    | { kind: "definition"; index: number }
    | { kind: "assign"; target: Expression; operator?: BinaryOperator; value: Expression }
    | { kind: "swap"; left: Expression; right: Expression }
    | { kind: "evaluate"; value: Expression }
    /** Separators are among the items, as string literals. */
    | { kind: "print"; to: "output" | "error" | "debug"; stream?: Expression; items: Expression[] }
    /** `??` */
    | { kind: "display"; items: Expression[] }
    | { kind: "write"; stream: Expression; value: Expression; type: TypeName }
    /** Lower-case `kill`, which deletes a file only if it is given a String. */
    | { kind: "kill"; value: Expression }
    | { kind: "if"; branches: Branch[]; otherwise: Statement[] }
    | { kind: "select"; value: Expression; cases: Case[] }
    | {
      kind: "for";
      variable: LoopVariable;
      from: Expression;
      to: Expression;
      step?: Expression;
      down: boolean;
      body: Statement[];
    }
    | { kind: "each"; variable?: LoopVariable; items: Expression; body: Statement[] }
    | { kind: "loop"; before?: LoopTest; after?: LoopTest; body: Statement[] }
    | { kind: "with"; object: Expression; body: Statement[] }
    /** `args` are those of `lambda(…)`, which the body has as `Param`. */
    | { kind: "block"; body: Statement[]; args?: Argument[] }
    /** What it declares belongs to the block that it stands in. */
    | { kind: "include"; path: Bytes; body: Statement[] }
    | { kind: "try"; body: Statement }
    | { kind: "assert"; condition: Expression; otherwise?: Statement }
    | { kind: "label"; name: Bytes }
    /** With a `selector` it is `On … Goto`. */
    | { kind: "goto" | "gosub"; labels: Name[]; selector?: Expression }
    | { kind: "return"; value?: Expression }
    | { kind: "quit"; value?: Expression }
    | { kind: "break" | "continue" | "finally" | "catch" | "stopEvent" }
    /** A command that goes to bash as it is written. */
    | { kind: "bash"; text: Bytes }
    | CommandStatement
  );

export type StatementOf<K extends Statement["kind"]> = Statement & { kind: K };

export interface Parameter extends Name {
  readonly type: TypeName;
  readonly optional: boolean;
  readonly byRef: boolean;
  readonly initial?: Expression;
}

export interface Header {
  readonly parameters: Parameter[];
  readonly variadic: boolean;
  readonly returns?: TypeName;
}

export interface Modifiers {
  readonly isPublic: boolean;
  readonly isStatic: boolean;
}

export type Declaration =
  & Name
  & Modifiers
  & (
    | { kind: "variable"; variable: Variable }
    | { kind: "const"; type?: TypeName; value: Expression }
    | { kind: "sub"; header: Header; body: Statement[]; definition: DefinitionText }
    /** `stem` starts the names of its `_Read` and `_Write`; `variable` is what it `Use`s instead. */
    | {
      kind: "property";
      type: TypeName;
      access: "read" | "write" | "both";
      stem: Bytes;
      variable?: Bytes;
    }
    | { kind: "event"; header: Header }
    | { kind: "extern"; header: Header; library: Expression; symbol: Bytes }
    | {
      kind: "class";
      flavour: "class" | "struct" | "module";
      parent?: TypeName;
      autoCreate: boolean;
      members: Declaration[];
      definition: DefinitionText;
    }
  );

export type DeclarationOf<K extends Declaration["kind"]> = Declaration & { kind: K };

/** Calls `visit` for every node below `root`, of whatever kind. */
export function walk(root: unknown, visit: (node: Record<string, unknown>) => void): void {
  if (typeof root !== "object" || root === null) return;
  if (!Array.isArray(root)) visit(root as Record<string, unknown>);
  for (const child of Object.values(root)) walk(child, visit);
}
