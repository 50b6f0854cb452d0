import type { Bytes } from "../../os/bytes.ts";
import { expand, parseEnumeration } from "./braces.ts";
import { glob } from "./glob.ts";
import { protect } from "./pattern.ts";
import { expandTilde } from "./tilde.ts";

/** The items of `$"…"` and `enumerate(text)`. A backslash makes the next character plain. */
export function enumerate(text: Bytes, { globstar }: { globstar: boolean }): Bytes[] {
  const pattern = text.replace(/\\([^])/g, (_, byte) => protect(byte));
  const items = expand(parseEnumeration(pattern));
  if (!/[\\*?[~]/.test(text)) return items;
  return items.flatMap((item) => glob(expandTilde(item), () => globstar));
}
