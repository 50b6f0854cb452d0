// bash's arithmetic: C's operators on 64-bit integers that wrap around.
import type { Bytes } from "../../os/bytes.ts";
import { GbArray, variants } from "../../library/arrays/array.ts";
import { display } from "../../library/format/display.ts";
import { GbError } from "../../runtime/errors.ts";
import { longFrom } from "../../runtime/long.ts";
import type { WordVariables } from "../../runtime/plan.ts";
import { box, type Long, type Variant } from "../../runtime/types.ts";

const TOKEN = /\d[\w#@]*|[A-Za-z_]\w*|\*\*|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S/g;
const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>)?=$/;
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_";

/** How deep brackets, and variables that hold expressions, may nest. */
const DEEPEST = 200;

/** How many variables that hold expressions one evaluation may read. */
const MOST_INDIRECT = 10_000;

type Operator = readonly [precedence: number, apply: (a: bigint, b: bigint) => bigint | boolean];

const OPERATORS = new Map<string, Operator>([
  ["||", [1, (a, b) => a !== 0n || b !== 0n]],
  ["&&", [2, (a, b) => a !== 0n && b !== 0n]],
  ["|", [3, (a, b) => a | b]],
  ["^", [4, (a, b) => a ^ b]],
  ["&", [5, (a, b) => a & b]],
  ["==", [6, (a, b) => a === b]],
  ["!=", [6, (a, b) => a !== b]],
  ["<", [7, (a, b) => a < b]],
  [">", [7, (a, b) => a > b]],
  ["<=", [7, (a, b) => a <= b]],
  [">=", [7, (a, b) => a >= b]],
  ["<<", [8, (a, b) => a << (b & 63n)]],
  [">>", [8, (a, b) => a >> (b & 63n)]],
  ["+", [9, (a, b) => a + b]],
  ["-", [9, (a, b) => a - b]],
  ["*", [10, (a, b) => a * b]],
  ["/", [10, (a, b) => a / b]],
  ["%", [10, (a, b) => a % b]],
  ["**", [11, power]],
]);

const wrap = (value: bigint | boolean) => BigInt.asIntN(64, BigInt(value));
const isName = (token = "") => /^[A-Za-z_]/.test(token);

function power(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n) return 1n;
  return wrap(power(wrap(base * base), exponent >> 1n) * (exponent & 1n ? base : 1n));
}

/** `12`, `0x1f`, `017` or `2#101`. */
function parseNumber(token: Bytes): bigint | undefined {
  if (/^(?:0|[1-9]\d{0,17})$/.test(token)) return BigInt(token);
  const [, written, hex, digits] = /^(?:(\d+)#|(0x))?([^#]+)$/i.exec(token) ?? [];
  const base = written ? Number(written) : hex ? 16 : token[0] === "0" ? 8 : 10;
  if (!digits || base < 2 || base > DIGITS.length) return undefined;
  let value = 0n;
  for (const digit of base <= 36 ? digits.toLowerCase() : digits) {
    if (DIGITS.indexOf(digit) >= base) return undefined;
    value = wrap(value * BigInt(base) + BigInt(DIGITS.indexOf(digit)));
  }
  return value;
}

/** Reads and evaluates in one pass. What `&&`, `||` or `?:` passes over is read, but is not `live`. */
class Evaluation {
  readonly #tokens: Bytes[];
  #at = 0;

  constructor(
    readonly text: Bytes,
    readonly variables: WordVariables,
    readonly spent = { depth: 0, indirect: 0 },
  ) {
    // `++` and `--` step a name, and are two signs anywhere else.
    this.#tokens = (text.match(TOKEN) ?? []).flatMap((token, i, all) =>
      /^(?:\+\+|--)$/.test(token) && !isName(all[i - 1]) && !isName(all[i + 1]) ? [...token] : token
    );
  }

  run(): bigint {
    const value = this.#tokens.length === 0 ? 0n : this.#list(true);
    return this.#at < this.#tokens.length ? this.#unexpected() : value;
  }

  #list(live: boolean): bigint {
    let value: bigint;
    do value = this.#assignment(live); while (this.#accept(","));
    return value;
  }

  #assignment(live: boolean): bigint {
    const [name, operator = ""] = this.#tokens.slice(this.#at, this.#at + 2);
    if (!isName(name) || !ASSIGNMENT.test(operator)) return this.#choice(live);
    this.#at += 2;
    const old = operator === "=" ? undefined : this.#read(name, live);
    const value = this.#nested(() => this.#assignment(live));
    const result = old === undefined ? value : this.#apply(operator.slice(0, -1), old, value, live);
    return this.#write(name, result, live);
  }

  #choice(live: boolean): bigint {
    const condition = this.#binary(1, live);
    if (!this.#accept("?")) return condition;
    const chosen = this.#enclosed(":", live && condition !== 0n);
    const other = this.#nested(() => this.#choice(live && condition === 0n));
    return condition === 0n ? other : chosen;
  }

  #binary(least: number, live: boolean): bigint {
    let left = this.#nested(() => this.#operand(live));
    for (;;) {
      const operator = this.#tokens[this.#at];
      const precedence = OPERATORS.get(operator)?.[0] ?? 0;
      if (precedence < least) return left;
      this.#at++;
      const isSettled = operator === (left === 0n ? "&&" : "||");
      const next = operator === "**" ? precedence : precedence + 1;
      const right = this.#nested(() => this.#binary(next, live && !isSettled));
      left = this.#apply(operator, left, right, live);
    }
  }

  #operand(live: boolean): bigint {
    const token = this.#tokens[this.#at] ?? "";
    if (!/^(?:[\w(~]|[-+!]$|\+\+|--)/.test(token)) this.#unexpected();
    this.#at++;
    if (token === "(") return this.#enclosed(")", live);
    if (/^\d/.test(token)) return parseNumber(token) ?? this.#badNumber(token);
    if (isName(token)) return this.#variable(token, live);
    if (token.length === 2) {
      const name = isName(this.#tokens[this.#at]) ? this.#tokens[this.#at++] : this.#unexpected();
      return this.#write(name, this.#apply(token[0], this.#read(name, live), 1n, live), live);
    }
    const value = this.#nested(() => this.#operand(live));
    return wrap(
      token === "!" ? value === 0n : token === "~" ? ~value : token === "-" ? -value : value,
    );
  }

  #variable(name: Bytes, live: boolean): bigint {
    if (this.#accept("[")) {
      const index = Number(this.#enclosed("]", live));
      const whole = live ? this.variables.named(name).get() : null;
      return this.#valueOf(
        (whole instanceof GbArray ? variants(whole) : [whole]).at(index) ?? null,
      );
    }
    const value = this.#read(name, live);
    const step = ["++", "--"].find((token) => this.#accept(token));
    if (step) this.#write(name, this.#apply(step[0], value, 1n, live), live);
    return value;
  }

  #apply(operator: string, a: bigint, b: bigint, live: boolean): bigint {
    if (!live) return 0n;
    if (b === 0n && "/%".includes(operator)) this.#fail("Division by zero", "", 26);
    if (b < 0n && operator === "**") this.#fail("An exponent is less than 0");
    return wrap(OPERATORS.get(operator)![1](a, b));
  }

  #read(name: Bytes, live: boolean): bigint {
    if (!live) return 0n;
    const variable = this.variables.named(name);
    const value = variable.get();
    if (value === null && !variable.exists()) this.variables.unsetUsed(name);
    return this.#valueOf(value instanceof GbArray ? variants(value)[0] ?? null : value);
  }

  /** As in bash, a variable may hold an expression. Nothing in it can run a command. */
  #valueOf(value: Variant): bigint {
    if (typeof value === "boolean") return BigInt(value);
    const text = display(value);
    if (/^(?:0|-?[1-9]\d{0,17})$/.test(text)) return BigInt(text);
    if (++this.spent.indirect > MOST_INDIRECT) this.#fail("Too many variables hold expressions");
    return this.#nested(() => new Evaluation(text, this.variables, this.spent).run());
  }

  #write(name: Bytes, value: bigint, live: boolean): bigint {
    const isInteger = BigInt.asIntN(32, value) === value;
    if (live) this.variables.named(name).set(box(longFrom(value), isInteger ? "Integer" : "Long"));
    return value;
  }

  #enclosed(closer: string, live: boolean): bigint {
    const value = this.#nested(() => this.#list(live));
    return this.#accept(closer) ? value : this.#unexpected();
  }

  #nested(evaluate: () => bigint): bigint {
    if (++this.spent.depth > DEEPEST) this.#fail("Nested too deeply");
    const value = evaluate();
    this.spent.depth--;
    return value;
  }

  #accept(token: string): boolean {
    const found = this.#tokens[this.#at] === token;
    if (found) this.#at++;
    return found;
  }

  #unexpected(): never {
    const token = this.#tokens[this.#at];
    const hint = token === "." ? "it has whole numbers only; write #{1.5 * 2} for fractions" : "";
    return this.#fail(token === undefined ? "Unexpected end" : `Unexpected '${token}'`, hint);
  }

  #badNumber(token: Bytes): never {
    const hint = /^0\d+$/.test(token) ? `a leading 0 means octal; write 10#${token}` : "";
    return this.#fail(`'${token}' is not a number`, hint);
  }

  #fail(cause: Bytes, hint = "", code = -1): never {
    throw new GbError(`${cause} in $((${this.text.slice(0, 200)}))`, code, hint);
  }
}

export function evaluateArithmetic(text: Bytes, variables: WordVariables): Long {
  return longFrom(new Evaluation(text, variables).run());
}
