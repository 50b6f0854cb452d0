import type { Bytes } from "../os/bytes.ts";

const RESERVED_WORDS: ReadonlySet<string> = new Set(
  "! [[ ]] { } case coproc do done elif else esac fi for function if in select then until while"
    .split(" "),
);

const READ_ONLY_VARIABLE = /^(BASHOPTS|BASH_VERSINFO|E?UID|PPID|SHELLOPTS)$/;

/** Whether bash can set a variable of this name. */
export function isVariableName(name: Bytes): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !READ_ONLY_VARIABLE.test(name);
}

/** Whether a name can follow `function` as it stands, and then be called. */
export function isFunctionName(name: Bytes): boolean {
  return /^[\w.:+@%,\x80-\xff-]+$/.test(name) && !/^(\d+|builtin|time)$/.test(name) &&
    !RESERVED_WORDS.has(name);
}

/** Whether bash's `alias` takes a name, and bash's own grammar survives it. */
export function isAliasName(name: Bytes): boolean {
  return /^[!-~\x80-\xff]+$/.test(name) && !/["$&'()/;<=>\\`|]/.test(name) &&
    !RESERVED_WORDS.has(name);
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
