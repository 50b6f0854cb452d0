import type { Bytes } from "../../os/bytes.ts";

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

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
  "\xc2\xa0": "&nbsp;",
};

function hexByte(byte: Bytes): Bytes {
  return byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
}

/** A character that is not a hexadecimal digit counts as 0, and a missing one gives nothing. */
function fromHex(digits: Bytes): Bytes {
  if (digits.length < 2) return "";
  return String.fromCharCode((parseInt(digits[0], 16) || 0) * 16 + (parseInt(digits[1], 16) || 0));
}

/** A string literal. `hexPrefix` goes before the two digits of a control character. */
export function quote(text: Bytes, hexPrefix: Bytes = "\\x"): Bytes {
  let quoted = '"';
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= SPACE && code !== QUOTE && code !== BACKSLASH) continue;
    quoted += text.slice(start, at) + (ESCAPES[text[at]] ?? hexPrefix + hexByte(text[at]));
    start = at + 1;
  }
  return quoted + text.slice(start) + '"';
}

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

export function escapeHtml(text: Bytes): Bytes {
  return text.replace(/[&<>"']|\xc2\xa0/g, (found) => ENTITIES[found]);
}

export function encodeUrl(text: Bytes): Bytes {
  return text.replace(/[^\w\-.~,$!/]/g, (byte) => `%${hexByte(byte)}`);
}

export function decodeUrl(text: Bytes): Bytes {
  return text.replace(/\+|%.{0,2}/gs, (found) => found === "+" ? " " : fromHex(found.slice(1)));
}

/** Skips whatever is not Base64, such as line ends, and stops at the padding. */
export function decodeBase64(text: Bytes): Bytes {
  const digits = text.split("=", 1)[0].replace(/[^A-Za-z\d+/]/g, "");
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}
