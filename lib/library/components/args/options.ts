// A command line as gb.args reads it: options are taken out one by one, and the rest remains.
import type { Bytes } from "../../../os/bytes.ts";

/** One option that was given, under its spelling with dashes. */
interface Given {
  /** The place of the word after it, which is its value only if the script asks for one. */
  next?: number;
  /** What follows `=` in `--name=value`. */
  readonly attached?: Bytes;
}

const NEGATIVE_NUMBER = /^-\.?\d[\d.]*(?:e[-+]?\d+)?$/i;

export class CommandLine {
  readonly #options = new Map<Bytes, Given>();
  /** The places of the words that are neither options nor, so far, their values. */
  readonly #operands = new Set<number>();

  /** The first word is the script's name. */
  constructor(readonly words: readonly Bytes[]) {
    let last: Given | undefined;
    let hasEnded = false;
    for (let place = 1; place < words.length; place++) {
      const word = words[place];
      const isOperand = hasEnded || !/^-./s.test(word);
      if (last && (isOperand || NEGATIVE_NUMBER.test(word))) last.next = place;
      last = undefined;
      if (isOperand) this.#operands.add(place);
      else if (word === "--") hasEnded = true;
      else {for (const [spelling, given] of optionsIn(word)) {
          this.#options.set(spelling, last = given);
        }}
    }
  }

  has(spelling: Bytes): boolean {
    return this.#options.has(spelling);
  }

  /** `--flag=value` stays, to be reported. */
  takeFlag(spelling: Bytes): boolean {
    return this.#options.get(spelling)?.attached === undefined && this.#options.delete(spelling);
  }

  /** Undefined if the option has no value. */
  takeValue(spelling: Bytes): Bytes | undefined {
    const { attached, next } = this.#options.get(spelling)!;
    if (attached === undefined && next === undefined) return undefined;
    this.#options.delete(spelling);
    if (attached !== undefined) return attached;
    const value = this.words[next!];
    // A negative number has been read as options too.
    if (!this.#operands.delete(next!)) {
      for (const [one] of optionsIn(value)) this.#options.delete(one);
    }
    return value;
  }

  /** The first option that nothing has taken. */
  get unknown(): Bytes | undefined {
    const [first] = this.#options;
    return first &&
      (first[1].attached === undefined ? first[0] : `${first[0]}=${first[1].attached}`);
  }

  get operands(): Bytes[] {
    return [...this.#operands].map((place) => this.words[place]);
  }
}

function optionsIn(word: Bytes): [spelling: Bytes, given: Given][] {
  if (!word.startsWith("--")) return [...word.slice(1)].map((letter) => [`-${letter}`, {}]);
  const [, spelling, attached] = /^([^=]*)(?:=(.*))?$/s.exec(word)!;
  return [[spelling, { attached }]];
}
