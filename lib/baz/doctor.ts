// Looks at the enabled plugins together.
import { type Plugin, PLUGIN_HELPERS, renderPlugins } from "../bash/plugin.ts";
import { runBash } from "../bash/program.ts";
import { quote } from "../bash/quote.ts";
import type { Bytes } from "../os/bytes.ts";
import { readFile, writeFile } from "../os/files.ts";
import { Transaction } from "./transaction.ts";

/** A name that several plugins define. */
export interface Clash {
  readonly name: Bytes;
  /** In the order of loading, each as "alias in NAME". */
  readonly definitions: readonly Bytes[];
}

interface Definition {
  readonly name: Bytes;
  readonly kind: string;
  /** Definitions clash if they have the same key. */
  readonly key: Bytes;
  readonly plugin: Bytes;
}

const KEY_SEQUENCE = /^[ \t]*("(?:[^"\\\n]|\\.)*"):/gm;

function definitionsOf(plugin: Plugin): Definition[] {
  const named = (kind: string, space: string, files: readonly { name: Bytes }[]) =>
    files.map(({ name }) => ({ name, kind, key: `${space} ${name}`, plugin: plugin.name }));
  const keys = plugin.keyFiles.flatMap(({ keymap, text }) => {
    const bound = [...text.matchAll(KEY_SEQUENCE)].map(([, name]) => ({ name }));
    return named("key", `key ${keymap}`, bound);
  });
  return [
    // A variable that extends its own value, as MANPATH does, hides nothing.
    ...named(
      "variable",
      "$",
      plugin.environments.filter(({ name, text }) => !new RegExp(`\\$\\{?${name}\\b`).test(text)),
    ),
    ...named("command", "word", plugin.commands.map((name) => ({ name }))),
    ...named("function", "word", plugin.functions),
    ...named("alias", "word", plugin.aliases),
    ...named("completion", "completion", plugin.completions),
    ...keys,
  ];
}

/** `exposed` names the functions of `gsh expose`, which load last. */
export function findClashes(plugins: readonly Plugin[], exposed: readonly Bytes[]): Clash[] {
  const definitions = [
    ...plugins.flatMap(definitionsOf),
    ...exposed.map((name) => ({
      name,
      kind: "function",
      key: `word ${name}`,
      plugin: "gsh expose",
    })),
  ];
  return [...Map.groupBy(definitions, ({ key }) => key).values()]
    .filter((group) => group.some(({ plugin }) => plugin !== group[0].plugin))
    .map((group) => ({
      name: group[0].name,
      definitions: group.map(({ kind, plugin }) => `${kind} in ${plugin}`),
    }));
}

/**
 * The milliseconds that each plugin takes when they load, in order, into a new bash with line
 * editing. Plugins after one that ends that bash have no figure.
 */
export async function loadingTimes(plugins: readonly Plugin[]): Promise<number[]> {
  await using scratch = await Transaction.begin();
  const tick = '\\builtin echo "${EPOCHREALTIME:-$(date +%s.%N)}" >&97\n';
  const path = `${scratch.folder}/load.sh`;
  const steps = plugins.map((plugin) => renderPlugins([plugin]) + tick);
  writeFile(path, `${PLUGIN_HELPERS}\nset -o emacs\n${tick}${steps.join("")}`);
  const times = `${scratch.folder}/times`;
  // With `exec`, a daemon that a runner starts holds no pipe of ours.
  const script = `{ exec 97>${quote(times)} &>/dev/null; source ${quote(path)} </dev/null; }`;
  await runBash(script, { asUser: true });
  const seconds = readFile(times).trim().split("\n").map((time) => Number(time.replace(",", ".")));
  return seconds.slice(1).map((time, i) => (time - seconds[i]) * 1000);
}
