import { checkInterrupt } from "../../os/interrupt.ts";
import { GbError } from "../../runtime/errors.ts";
import type { Pattern } from "./pattern.ts";

const MOST_ITEMS = 10_000_000;
const MOST_BYTES = 500_000_000;
const DEEPEST = 200;

/** Items that can be counted before any is made, so that too many are refused at once. */
export interface Expansion {
  readonly count: number;
  /** At least the length of all the items together. */
  readonly bytes: number;
  items(): Pattern[];
}

/** bash's braces: `{a,b}` and `{1..3}`. */
export function parseBraces(text: Pattern): Expansion {
  return new BraceParser(text, false).word(0, text.length, 0);
}

/** An enumeration: also ranges within lists, and lists without braces, parted by blanks too. */
export function parseEnumeration(text: Pattern): Expansion {
  const parser = new BraceParser(text, true);
  const sets = parser.split(0, text.length, ", \t\n").filter(([start, end]) => end > start);
  return alternatives(sets.map(([start, end]) => parser.item(start, end, 0)));
}

export function expand(expansion: Expansion): Pattern[] {
  refuseTooMany(expansion.count);
  if (expansion.bytes <= MOST_BYTES) return expansion.items();
  throw new GbError("Too much text: an expansion may give 500 MB at most");
}

function refuseTooMany(count: number): void {
  if (count <= MOST_ITEMS) return;
  throw new GbError("Too many items: an expansion may give 10,000,000 at most");
}

class BraceParser {
  /** From each opening brace to the one that closes it. */
  readonly #closers = new Map<number, number>();

  constructor(readonly text: Pattern, readonly rangesInLists: boolean) {
    const open: number[] = [];
    for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
      if (brace === "{") open.push(index);
      else if (open.length > 0) this.#closers.set(open.pop()!, index);
    }
  }

  word(start: number, end: number, depth: number): Expansion {
    if (depth > DEEPEST) throw new GbError(`Braces may be nested ${DEEPEST} deep at most`);
    const factors: Expansion[] = [];
    let [plain, count] = [start, 1];
    for (let at = start; at < end; at++) {
      const closer = this.#closers.get(at);
      const group = closer === undefined ? undefined : this.#group(at + 1, closer, depth + 1);
      if (!group) continue;
      refuseTooMany(count *= group.count);
      factors.push(listOf([this.text.slice(plain, at)]), group);
      at = closer!;
      plain = at + 1;
    }
    return product([...factors, listOf([this.text.slice(plain, end)])]);
  }

  item(start: number, end: number, depth: number): Expansion {
    return this.rangesInLists && range(this.text.slice(start, end)) || this.word(start, end, depth);
  }

  /** The spans between separators that are outside braces. */
  split(start: number, end: number, separators: string): [start: number, end: number][] {
    const spans: [number, number][] = [];
    for (let at = start; at < end; at = (this.#closers.get(at) ?? at) + 1) {
      if (!separators.includes(this.text[at])) continue;
      spans.push([start, at]);
      start = at + 1;
    }
    return [...spans, [start, end]];
  }

  /** Undefined where the braces hold neither a list nor a range, and so are text. */
  #group(start: number, end: number, depth: number): Expansion | undefined {
    const spans = this.split(start, end, ",");
    if (spans.length === 1) return range(this.text.slice(start, end));
    return alternatives(spans.map(([from, to]) => this.item(from, to, depth)));
  }
}

export function listOf(texts: Pattern[]): Expansion {
  const bytes = texts.reduce((sum, text) => sum + text.length, 0);
  return { count: texts.length, bytes, items: () => texts };
}

/** The items of each choice in turn. */
export function alternatives(choices: readonly Expansion[]): Expansion {
  if (choices.length === 1) return choices[0];
  let [count, bytes] = [0, 0];
  for (const choice of choices) {
    count += choice.count;
    bytes += choice.bytes;
  }
  function items(): Pattern[] {
    const all: Pattern[] = [];
    for (const choice of choices) for (const item of choice.items()) all.push(item);
    return all;
  }
  return { count, bytes, items };
}

/** An item of each factor, joined in every way. */
export function product(factors: readonly Expansion[]): Expansion {
  if (factors.length === 1) return factors[0];
  let [count, bytes] = [1, 0];
  for (const factor of factors) {
    bytes = bytes * factor.count + factor.bytes * count;
    count *= factor.count;
  }
  const items = () => count === 0 ? [] : factors.map((factor) => factor.items()).reduce(combine);
  return { count, bytes, items };
}

function combine(heads: Pattern[], tails: Pattern[]): Pattern[] {
  if (heads.length === 1 && heads[0] === "") return tails;
  if (tails.length === 1 && tails[0] === "") return heads;
  const all: Pattern[] = [];
  for (const head of heads) {
    checkInterrupt();
    for (const tail of tails) all.push(head + tail);
  }
  return all;
}

const RANGE =
  /^(?:([-+]?\d{1,99})\.\.([-+]?\d{1,99})|([a-zA-Z])\.\.([a-zA-Z]))(?:\.\.[-+]?(\d{1,99}))?$/;

function range(text: Pattern): Expansion | undefined {
  const [whole, first, last, firstLetter, lastLetter, by] = RANGE.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const step = BigInt(by ?? 1) || 1n;
  if (firstLetter !== undefined) {
    const [from, to] = [firstLetter, lastLetter].map((letter) => BigInt(letter.charCodeAt(0)));
    return sequence(from, to, step, (code) => String.fromCharCode(Number(code)));
  }
  const isPadded = /^-?0\d/.test(first) || /^-?0\d/.test(last);
  const width = Math.max(first.length, last.length);
  const padded = (n: bigint) =>
    n < 0n ? `-${String(-n).padStart(width - 1, "0")}` : String(n).padStart(width, "0");
  return sequence(BigInt(first), BigInt(last), step, isPadded ? padded : String);
}

function sequence(from: bigint, to: bigint, size: bigint, show: (n: bigint) => Pattern): Expansion {
  const step = to < from ? -size : size;
  const count = Number((to - from) / step) + 1;
  function items(): Pattern[] {
    const all: Pattern[] = [];
    for (let n = from; all.length < count; n += step) {
      checkInterrupt();
      all.push(show(n));
    }
    return all;
  }
  return { count, bytes: count * Math.max(show(from).length, show(to).length), items };
}
