import { type Bytes, lowerCase } from "../../os/bytes.ts";

export interface Candidate {
  /** As it is listed: without quoting, and a file without its folder. */
  readonly name: Bytes;
  /** What follows it once it is chosen, such as a blank, `/` or `(`. */
  readonly ending: Bytes;
}

/** What may take the place of the end of a line. */
export interface Completion {
  /** That end, as it was typed. */
  readonly typed: Bytes;
  /** The same without its quoting. */
  readonly stem: Bytes;
  /** Sorted, and each name once. */
  readonly candidates: readonly Candidate[];
  /** How a name, or the start of one, has to be typed there. */
  readonly spell: (name: Bytes) => Bytes;
}

export const NO_COMPLETION: Completion = { typed: "", stem: "", candidates: [], spell: String };

export function candidatesOf(names: Iterable<Bytes>, ending: Bytes = " "): Candidate[] {
  return Array.from(names, (name) => ({ name, ending }));
}

export function startingWith(
  stem: Bytes,
  candidates: readonly Candidate[],
  ignoreCase: boolean,
): Candidate[] {
  const fold = ignoreCase ? lowerCase : String;
  return candidates.filter(({ name }) => fold(name).startsWith(fold(stem)));
}

/** The first candidate of each name, in order. */
export function distinct(candidates: readonly Candidate[]): Candidate[] {
  const byName = new Map(candidates.toReversed().map((one) => [one.name, one]));
  return [...byName.keys()].sort().map((name) => byName.get(name)!);
}

/** A completion for text that needs no quoting. */
export function plainCompletion(stem: Bytes, candidates: readonly Candidate[]): Completion {
  return { typed: stem, stem, candidates: distinct(candidates), spell: String };
}

function commonLength(names: readonly Bytes[]): number {
  const [first] = names;
  let length = first.length;
  for (const name of names) while (!name.startsWith(first.slice(0, length))) length--;
  // Never stop in the middle of a UTF-8 character.
  while (length > 0 && (first.charCodeAt(length) & 0xc0) === 0x80) length--;
  return length;
}

export function replacement({ spell }: Completion, { name, ending }: Candidate): Bytes {
  return spell(name) + ending;
}

/** What Tab puts in the place of `typed`. `after` is the rest of the line. */
export function insertion(completion: Completion, after: Bytes = ""): Bytes {
  const { typed, stem, candidates, spell } = completion;
  if (candidates.length === 0) return typed;
  if (candidates.length === 1) {
    const [{ name, ending }] = candidates;
    return spell(name) + (after !== "" && after[0] === ending[0] ? "" : ending);
  }
  const names = candidates.map(({ name }) => name);
  const exact = commonLength(names);
  const length = exact >= stem.length ? exact : commonLength(names.map(lowerCase));
  return length > stem.length ? spell(names[0].slice(0, length)) : typed;
}
