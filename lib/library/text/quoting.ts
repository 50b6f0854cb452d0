// Strings as literals, shell words, HTML, URLs and Base64.
import type { Bytes } from "../../os/bytes.ts";
import { TextBuilder } from "./text_builder.ts";

const ESCAPES: Record<Bytes, Bytes> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};
const UNESCAPES: Record<Bytes, Bytes> = { n: "\n", r: "\r", t: "\t" };
const ENTITIES: Record<Bytes, Bytes> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#x27;",
};

function hexByte(byte: Bytes): Bytes {
  return byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
}

/** A character that is not a hexadecimal digit counts as 0, and a missing one gives nothing. */
function fromHex(digits: Bytes): Bytes {
  if (digits.length < 2) return "";
  return String.fromCharCode((parseInt(digits[0], 16) || 0) * 16 + (parseInt(digits[1], 16) || 0));
}

/** Makes a function that writes each byte as `escape` gives it, or as it is for undefined. */
function escaper(escape: (byte: Bytes) => Bytes | undefined): (text: Bytes) => Bytes {
  let escapes: (Bytes | undefined)[] | undefined;
  return (text) => {
    escapes ??= Array.from({ length: 256 }, (_, code) => escape(String.fromCharCode(code)));
    const result = new TextBuilder();
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const escaped = escapes[text.charCodeAt(at)];
      if (escaped === undefined) continue;
      result.add(text.slice(start, at) + escaped);
      start = at + 1;
    }
    return result.text + text.slice(start);
  };
}

/** Makes string literals. `hexPrefix` goes before the two digits of a control character. */
export function quoter(hexPrefix: Bytes): (text: Bytes) => Bytes {
  const escape = escaper((byte) =>
    ESCAPES[byte] ?? (byte < " " ? hexPrefix + hexByte(byte) : undefined)
  );
  return (text) => `"${escape(text)}"`;
}

export const quote: (text: Bytes) => Bytes = quoter("\\x");

export function unquote(text: Bytes): Bytes {
  const quoted = text.length >= 2 && text.startsWith('"') && text.endsWith('"');
  return (quoted ? text.slice(1, -1) : text).replace(
    /\\(?:x(.{0,2})|(.?))/gs,
    (_, digits: Bytes | undefined, letter: Bytes) =>
      digits === undefined ? UNESCAPES[letter] ?? letter : fromHex(digits),
  );
}

export function quoteForShell(text: Bytes): Bytes {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

const escapeMarkup = escaper((byte) => ENTITIES[byte]);

export function escapeHtml(text: Bytes): Bytes {
  return escapeMarkup(text).replaceAll("\xc2\xa0", "&nbsp;");
}

export const encodeUrl: (text: Bytes) => Bytes = escaper((byte) =>
  /[\w\-.~,$!/]/.test(byte) ? undefined : `%${hexByte(byte)}`
);

export function decodeUrl(text: Bytes): Bytes {
  const result = new TextBuilder();
  let start = 0;
  for (let at; (at = text.indexOf("%", start)) >= 0; start = at + 3) {
    result.add(text.slice(start, at).replaceAll("+", " ") + fromHex(text.slice(at + 1, at + 3)));
  }
  return result.text + text.slice(start).replaceAll("+", " ");
}

/** Skips whatever is not Base64, such as line ends, and stops at the padding. */
export function decodeBase64(text: Bytes): Bytes {
  const digits = text.split("=", 1)[0].replace(/[^A-Za-z\d+/]/g, "");
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}
