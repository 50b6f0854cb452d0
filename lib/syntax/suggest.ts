// "Did you mean…?" for misspelt names.

/** Edits between two words, where swapping neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], older[j - 2] + 1);
      }
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** Longer words are no slips of the finger, and comparing them would take long. */
const LONGEST = 64;

/** The candidate that `word` most likely misspells. The earlier one wins a tie. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  mostEdits: number = word.length <= 4 ? 1 : 2,
): string | undefined {
  if (word.length > LONGEST) return undefined;
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let limit = mostEdits;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits <= limit && edits < word.length) [best, limit] = [candidate, edits - 1];
  }
  return best;
}

/** A hint for an unknown name: "did you mean 'x'?", or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const best = nearest(word, candidates);
  return best === undefined ? "" : `did you mean '${best}'?`;
}

export function withHint(message: string, hint: string): string {
  return hint === "" ? message : `${message} (${hint})`;
}
