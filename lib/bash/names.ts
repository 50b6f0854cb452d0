import type { Bytes } from "../os/bytes.ts";

const RESERVED_WORDS: ReadonlySet<string> = new Set(
  "case coproc do done elif else esac fi for function if in select then time until while".split(
    " ",
  ),
);

export function isVariableName(name: Bytes): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

/** Whether a name can follow `function` as it stands, and then be called. */
export function isFunctionName(name: Bytes): boolean {
  return /^[\w.:+@%,\x80-\xff-]+$/.test(name) && !/^\d+$/.test(name) && !RESERVED_WORDS.has(name);
}

/** Whether bash's `alias` takes a name. */
export function isAliasName(name: Bytes): boolean {
  return /^[!-~\x80-\xff]+$/.test(name) && !/["$&'()/;<=>\\`|]/.test(name);
}

/** The keymaps that `bind -m` knows. */
export const KEYMAPS: readonly string[] = [
  "emacs",
  "emacs-standard",
  "emacs-meta",
  "emacs-ctlx",
  "vi",
  "vi-move",
  "vi-command",
  "vi-insert",
];
