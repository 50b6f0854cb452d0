// Stand-ins for a plugin's commands, which load it at the first use or the first Tab.
import type { Bytes } from "../os/bytes.ts";
import { quote } from "./quote.ts";

/** Part of a function's name, which no other plugin has. */
function idOf(name: Bytes): string {
  return name.replace(/[^A-Za-z0-9]/g, (byte) => `_${byte.charCodeAt(0).toString(16)}_`);
}

export interface LazyPlugin {
  readonly name: Bytes;
  readonly commands: readonly Bytes[];
  /** The lazy plugins that must load first. */
  readonly needs: readonly Bytes[];
  /** The bash that loads it, within a function. */
  readonly text: Bytes;
}

/**
 * `__baz_awake` lists what has loaded. Sourcing the loader again loads those at once: stand-ins
 * would replace functions that a plugin which guards against a second load never defines again.
 * What loading prints goes to stderr, since the command's output may be piped.
 */
export function renderLazy({ name, commands, needs, text }: LazyPlugin): Bytes[] {
  const id = idOf(name);
  const isAwake = `[[ \${__baz_awake-} == */${id}/* ]]`;
  return [
    `function __baz_load_${id} {`,
    "\\builtin local __baz_strict __baz_file __baz_prompt __baz_again=1 __baz_scoped=1",
    `\\builtin eval ${quote(text)}`,
    "}",
    `function __baz_wake_${id} {`,
    `${isAwake} && \\builtin return`,
    `__baz_awake+=/${id}/`,
    `\\builtin unset -f -- ${commands.join(" ")}`,
    ...needs.map((other) => `__baz_wake_${idOf(other)}`),
    `__baz_load_${id} >&2`,
    "}",
    `function __baz_tab_${id} {`,
    // With this status, bash looks for the command's completion anew.
    `\\builtin complete -r -- "\${1##*/}"; __baz_wake_${id}; \\builtin return 124`,
    "}",
    `if ${isAwake}; then __baz_load_${id}; else`,
    ...commands.flatMap((command) => [
      `function ${command} { __baz_call __baz_wake_${id} ${command} "$@"; }`,
      `\\builtin complete -p -- ${command} &>/dev/null ||`,
      `\\builtin complete -F __baz_tab_${id} -- ${command}`,
    ]),
    "fi",
  ];
}
