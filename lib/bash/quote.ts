import type { Bytes } from "../os/bytes.ts";

const PLAIN = /^[\w@%+:,./-]+$/;

/** What a single-quoted string cannot hold in every locale and version of bash. */
const DELICATE = /[^\n\t -~]/;

function escapeByte(byte: Bytes): string {
  if (byte === "\\" || byte === "'") return `\\${byte}`;
  return `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
}

/**
 * One bash word that stands for exactly these bytes. The word is ASCII, because in locales such as
 * GBK a high byte can swallow the character after it.
 */
export function quote(text: Bytes): Bytes {
  if (PLAIN.test(text)) return text;
  if (text.includes("\0")) throw new Error("bash cannot hold a zero byte");
  if (DELICATE.test(text)) return `$'${text.replace(/[^ -~]|['\\]/g, escapeByte)}'`;
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function quoteAll(words: readonly Bytes[]): Bytes {
  return words.map(quote).join(" ");
}
