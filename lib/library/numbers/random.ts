/**
 * Gambas's generator, a feedback shift register of 15 words, so that `Randomize 1` gives the same
 * numbers here as there. It is not fit for secrets.
 */
const WORDS = 15;
const POLYNOMIAL = 0x04c11db7;

const register = new Int32Array(WORDS);
let position = -1;

function shift(word: number): number {
  return (word << 1) ^ (word >> 31 & POLYNOMIAL);
}

export function randomize(seed: number = Math.random() * 2 ** 32 | 0): void {
  let word = seed || -1;
  for (let i = 0; i < WORDS; i++) register[i] = word = shift(word ^ word >>> 5 ^ word << 1);
  position = WORDS - 1;
}

function nextWord(): number {
  const previous = register[position];
  position = position === WORDS - 1 ? 0 : position + 1;
  return (register[position] = shift(previous ^ register[position])) >>> 0;
}

/** At least 0 and less than 1. */
export function random(): number {
  if (position < 0) randomize();
  return Math.min((nextWord() * 2 ** 32 + nextWord()) / 2 ** 64, 1 - 2 ** -53);
}
