// Modes as `ls -l` writes them.
import type { Bytes } from "../../os/bytes.ts";

const LETTERS = "rwxrwxrwx";

/** The set-user, set-group and sticky bits, which share the places of the three `x`. */
const SPECIAL: Readonly<Record<number, { bit: number; letter: Bytes } | undefined>> = {
  2: { bit: 0o4000, letter: "s" },
  5: { bit: 0o2000, letter: "s" },
  8: { bit: 0o1000, letter: "t" },
};

/** What each letter that may stand in a place sets. */
function lettersAt(place: number): Map<Bytes, number> {
  const bit = 0o400 >> place;
  const letters = new Map([["-", 0], [LETTERS[place], bit]]);
  const special = SPECIAL[place];
  if (!special) return letters;
  return letters.set(special.letter, bit | special.bit)
    .set(special.letter.toUpperCase(), special.bit);
}

function maskAt(place: number): number {
  return 0o400 >> place | (SPECIAL[place]?.bit ?? 0);
}

export function formatMode(mode: number): Bytes {
  let text = "";
  for (let place = 0; place < LETTERS.length; place++) {
    const isSet = (mode & 0o400 >> place) !== 0;
    const special = SPECIAL[place];
    if (special && mode & special.bit) {
      text += isSet ? special.letter : special.letter.toUpperCase();
    } else text += isSet ? LETTERS[place] : "-";
  }
  return text;
}

/** Changes `mode` as the text says. Any other character, such as `.`, leaves its place as it is. */
export function parseMode(text: Bytes, mode = 0): number {
  for (let place = 0; place < LETTERS.length; place++) {
    const bits = lettersAt(place).get(text[place]);
    if (bits !== undefined) mode = mode & ~maskAt(place) | bits;
  }
  return mode;
}

/** The mode of the folders that `Mkdir` makes: `File.DefaultDirAuth`. */
export const newFolders = { mode: 0o755 };
