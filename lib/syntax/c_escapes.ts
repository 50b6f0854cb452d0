// The backslash escapes of `$'…'`.
import { type Bytes, fromText } from "../os/bytes.ts";

const ESCAPES: Readonly<Record<string, Bytes>> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const ESCAPE = /\\([0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|c[^]|[^])/g;

/** The meaning of one backslash sequence. */
function unescape(sequence: Bytes, code: Bytes): Bytes {
  if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8) & 255);
  if (code.length === 1) return ESCAPES[code] ?? (`\\'"?`.includes(code) ? code : sequence);
  if (code[0] === "c") return String.fromCharCode(code.charCodeAt(1) & 31);
  const number = parseInt(code.slice(1), 16);
  if (code[0] === "x") return String.fromCharCode(number);
  return number > 0x10ffff ? sequence : fromText(String.fromCodePoint(number));
}

/** The text that bash's `$'…'` stands for. */
export function unescapeC(body: Bytes): Bytes {
  return body.replace(ESCAPE, unescape);
}
