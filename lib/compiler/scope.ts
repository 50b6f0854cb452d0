import { type Bytes, lowerCase } from "../os/bytes.ts";
import { Cell } from "../library/memory/cell.ts";
import { locate } from "../runtime/handling.ts";
import * as lifetime from "../runtime/lifetime.ts";
import { defaultValue, isObjectType, type Type } from "../runtime/types.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression } from "../syntax/tree.ts";
import { type Code, literalJs } from "./code.ts";
import type { Exits } from "./exits.ts";
import type { Output } from "./output.ts";
import type { Owner } from "./symbols.ts";
import type { Unit } from "./unit.ts";
import { scalarOf } from "../library/memory/scalars.ts";

/** A variable of a sub or of the top level, or a hidden one such as the object of `With`. */
export interface Local extends Code {
  readonly name: Bytes;
  /** Missing once it belongs to the whole unit. */
  frame: Frame | undefined;
  /** For an optional parameter, whether the call left it out. */
  missing?: Local;
}

/** A list of statements with labels, compiled to a `switch` in a loop. */
export interface Machine {
  readonly labels: ReadonlyMap<Bytes, number>;
  readonly counter: string;
  readonly loop: string;
  /** The function that `GoSub` calls, in a sub that uses it. */
  readonly subroutine?: string;
}

/** One JavaScript function: a sub, the top level, or a closure such as a stage. */
export class Frame {
  /** Variables last as long as their sub, so all are declared at its start. */
  readonly hoisted: Local[] = [];
  readonly parameters: Code[] = [];
  /** The variables of enclosing frames that this one uses. */
  readonly captured = new Set<Local>();
  /** As in Gambas, a variable outlasts its block, unless it was hiding another. */
  readonly ended = new Map<Bytes, Local>();
  /** The labels of the enclosing loops. */
  readonly loops: string[] = [];
  readonly machines: Machine[] = [];
  /** Set while a pipeline is compiled whose blocks may jump out to this frame. */
  exits: Exits | undefined;
  temporaries = 0;
  mostTemporaries = 0;

  /** A frame that `givesStatus` returns the status of its last statement. */
  constructor(readonly parent: Frame | undefined, readonly givesStatus: boolean) {}
}

export interface Routine {
  /** "" at the top level. */
  readonly name: Bytes;
  readonly owner: Owner;
  /** Undefined where `Return` gives a status. */
  readonly returns: Type | undefined;
}

/** What is known at one point of a sub, or of the top level, while it is compiled. */
export class Scope {
  readonly unit: Unit;
  frame: Frame;
  /** The value of `at` in the code being compiled. */
  position = 0;
  /** The object, in a method that is not static. */
  self: Local | undefined;
  /** The arguments after the parameters. */
  rest: Local | undefined;
  readonly withs: Local[] = [];
  /** Expressions whose value is already at hand. */
  readonly known = new Map<Expression, Code>();
  /** The variables of each open block. */
  readonly blocks: Map<Bytes, Local>[] = [new Map()];

  constructor(readonly output: Output, readonly routine: Routine) {
    this.unit = output.unit;
    this.frame = new Frame(undefined, routine.returns === undefined);
  }

  /** The name by which generated code reaches a value. */
  use(value: unknown): string {
    return this.output.use(value);
  }

  /** Generated code that calls a function of the runtime. */
  call(target: unknown, ...args: string[]): string {
    return `${this.use(target)}(${args.join(",")})`;
  }

  get host(): string {
    return this.use(this.unit.host);
  }

  fail(message: Bytes, span: Span): never {
    return this.unit.fail(message, span);
  }

  /** A variable that lasts until the end of the statement. */
  temporary(): string {
    const { frame } = this;
    frame.mostTemporaries = Math.max(frame.mostTemporaries, ++frame.temporaries);
    return `t${frame.temporaries}`;
  }

  /** Evaluates a value once, for code that uses it more often. */
  reuse(js: string, build: (name: string) => string): string {
    if (/^[\w$]+$/.test(js)) return build(js);
    const name = this.temporary();
    return `(${name}=${js},${build(name)})`;
  }

  /** A variable that the caller declares in JavaScript itself. */
  hidden(name: Bytes, type: Type): Local {
    return { name, js: this.unit.newName(name), type, frame: this.frame };
  }

  /** Makes a variable known by its name, to the end of the sub. */
  introduce(local: Local): Local {
    this.blocks.at(-1)!.set(lowerCase(local.name), local);
    return local;
  }

  declare(name: Bytes, type: Type): Local {
    const plain = this.hidden(name, type);
    const inCell = this.unit.addressed.has(lowerCase(name)) && scalarOf(type);
    const local = this.introduce(
      inCell ? { ...plain, js: `${plain.js}.value`, cell: plain.js } : plain,
    );
    this.frame.hoisted.push(local);
    return local;
  }

  find(name: Bytes): Local | undefined {
    const key = lowerCase(name);
    let local = this.blocks.findLast((block) => block.has(key))?.get(key);
    for (let frame: Frame | undefined = this.frame; frame && !local; frame = frame.parent) {
      local = frame.ended.get(key);
    }
    return local;
  }

  inBlock<T>(compile: () => T): T {
    this.blocks.push(new Map());
    const result = compile();
    for (const [key, local] of this.blocks.pop()!) this.frame.ended.set(key, local);
    return result;
  }

  /** Notes the use of a variable, which each closure on the way has to capture. */
  reach(local: Local): Local {
    if (!local.frame) return local;
    for (
      let frame: Frame | undefined = this.frame;
      frame && frame !== local.frame;
      frame = frame.parent
    ) {
      frame.captured.add(local);
    }
    return local;
  }

  /** Code that marks where in the source the next error would be. */
  at(span: Span): string {
    return `${this.mark(span)};`;
  }

  /** The same as an expression. */
  mark(span: Span): string {
    this.position = this.output.addFrame(this.routine, span);
    return `at=${this.position}`;
  }

  /** Compiles a part of a statement that can fail, so that its errors mark just that part. */
  marking(span: Span, compile: () => Code): Code {
    const outer = this.position;
    const mark = this.mark(span);
    const code = compile();
    this.position = outer;
    if (code.constant !== undefined || code.named) return code;
    return { ...code, js: `(${mark},t0=${code.js},at=${outer},t0)` };
  }

  /** The frame of the running statement. */
  get here(): string {
    return `${this.use(this.output)}.frame(at)`;
  }

  /** What follows `let` for a new variable. */
  declaration({ js, type, cell }: Code): string {
    if (cell) return `${cell}=new ${this.use(Cell)}(${this.use(scalarOf(type))})`;
    return `${js}=${literalJs(defaultValue(type))}`;
  }

  /** A value that a statement has yet to use, so that its `_free` must wait. */
  hold(code: Code): Code {
    const mayFree = this.unit.tracksObjects && mayHoldObject(code);
    return mayFree ? { ...code, js: this.call(lifetime.hold, code.js) } : code;
  }

  /** The body of the current frame's function. Its errors leave with their place noted. */
  enclose(span: Span, body: string, finallyJs = ""): string {
    const { hoisted, mostTemporaries } = this.frame;
    const variables = [
      ...hoisted.filter(({ frame }) => frame).map((local) => this.declaration(local)),
      ...Array.from({ length: mostTemporaries + 1 }, (_, i) => `t${i}`),
      "status=0",
    ];
    const roots = [...this.frame.parameters, ...hoisted].filter(mayHoldObject).map(({ js }) => js);
    const [first, last] = this.unit.tracksObjects
      ? [
        `${this.call(lifetime.enter, `()=>[${roots}]`)};`,
        `${finallyJs}${this.call(lifetime.leave)};`,
      ]
      : ["", finallyJs];
    return `let ${variables},${this.at(span)}${first}try{${body}}` +
      `catch(e){throw ${this.call(locate, "e", this.here)}}${last && `finally{${last}}`}` +
      (this.frame.givesStatus ? "return status;" : "");
  }

  /** An arrow function with a frame of its own, so that it does not slow the code around it. */
  closure(
    span: Span,
    parameters: readonly [name: Bytes, type: Type][],
    compile: (...parameters: Local[]) => string,
  ): { js: string; captured: Local[] } {
    const { frame: outer, position } = this;
    const frame = this.frame = new Frame(outer, true);
    const locals = parameters.map(([name, type]) => this.hidden(name, type));
    const body = this.enclose(span, this.inBlock(() => compile(...locals)));
    this.frame = outer;
    this.position = position;
    return { js: `((${locals.map(({ js }) => js)})=>{${body}})`, captured: [...frame.captured] };
  }
}

function mayHoldObject({ type }: Code): boolean {
  return type === "Variant" || isObjectType(type);
}
