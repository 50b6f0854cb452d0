// What a call has changed in bash's readline, from its lists before and after.
import type { Bytes } from "../../os/bytes.ts";

/** `line` is one line of an inputrc. `command` is bash to run, as for `bind -x`; "" frees the keys. */
export type KeyChange =
  | { readonly keymap: Bytes; readonly line: Bytes }
  | { readonly keymap: Bytes; readonly keys: Bytes; readonly command: Bytes };

/** The mode travels with bash's options, and how bytes are read depends on the locale alone. */
const NOT_CARRIED = /^set (?:editing-mode|keymap|\w+-meta) /;

/** bash 5.3 leaves the colon out of `bind -X`. */
const BINDING = /^"((?:[^"\\]|\\.)*)":? (.*)$/;

/** By keymap and keys, or by the name of a setting. */
function parseListing(listing: Bytes): Map<string, KeyChange> {
  const all = new Map<string, KeyChange>();
  let [keymap, areCommands] = ["", false];
  for (const written of listing.split("\n")) {
    // Without a locale bash spells Escape as Meta, which gsh's readline would take for a high byte.
    const line = areCommands ? written : written.replaceAll("\\M-", "\\e");
    const [, spelling, target] = BINDING.exec(line) ?? [];
    if (line.startsWith("keymap ")) [keymap, areCommands] = [line.slice(7), false];
    else if (line === "commands") areCommands = true;
    else if (line.startsWith("set ") && !NOT_CARRIED.test(line)) {
      all.set(line.split(" ")[1], { keymap, line });
    } else if (spelling !== undefined) {
      const keys = spelling.replaceAll("\\M-", "\\e");
      const change = areCommands ? { keys, command: unescape(target.slice(1, -1)) } : { line };
      all.set(`${keymap} ${keys}`, { keymap, ...change });
    }
  }
  return all;
}

function unescape(text: Bytes): Bytes {
  return text.replace(
    /\\(?:C-(.)|M-(\\C-.|.)|([0-7]{3})|(.))/g,
    (_, control, meta, octal, other) => {
      if (control) return String.fromCharCode(control.charCodeAt(0) & 31);
      if (meta) return String.fromCharCode(unescape(meta).charCodeAt(0) | 128);
      return octal ? String.fromCharCode(parseInt(octal, 8)) : other === "e" ? "\x1b" : other;
    },
  );
}

export function keyChanges(listingBefore: Bytes, listingAfter: Bytes): KeyChange[] {
  if (listingBefore === listingAfter) return [];
  const [before, after] = [listingBefore, listingAfter].map(parseListing);
  const freed = [...before].filter(([id, { keymap }]) => keymap !== "" && !after.has(id))
    .map(([id, { keymap }]) => ({ keymap, keys: id.slice(keymap.length + 1), command: "" }));
  const changed = [...after]
    .filter(([id, change]) => JSON.stringify(change) !== JSON.stringify(before.get(id)));
  return [...freed, ...changed.map(([, change]) => change)];
}
