// Looks at the enabled plugins together.
import { helpersFor } from "../bash/helpers.ts";
import { type Plugin, printable } from "../bash/plugin.ts";
import { extendsItself, renderPlugins } from "../bash/plugin_text.ts";
import { runBash } from "../bash/program.ts";
import { quote } from "../bash/quote.ts";
import type { Bytes } from "../os/bytes.ts";
import { readFile, writeFile } from "../os/files.ts";
import { Transaction } from "../sources/transaction.ts";
import { STORE } from "./layout.ts";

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
      plugin.environments.filter((file) => !extendsItself(file)),
    ),
    ...named("command", "word", plugin.commands.map((name) => ({ name }))),
    ...named("lazy command", "word", plugin.lazy.map((name) => ({ name }))),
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

/** How a plugin fares when it loads. */
export interface Trial {
  readonly name: Bytes;
  /** Undefined if it did not finish. */
  readonly milliseconds: number | undefined;
  readonly troubles: readonly Bytes[];
}

const TRIAL_SECONDS = 20;
const MOST_COMPLAINTS = 5;

/** In place of the helper that sources runners. */
const TELLING_RUN = `function __baz_run {
  for __baz_file; do
    \\builtin set --
    \\builtin source "$__baz_file" || \\builtin echo "$__baz_file: it ends with status $?" >&2
  done
}
`;

/** Loads the plugins, lazy ones too, into a new interactive bash, as far as they let it live. */
async function tryInOneBash(plugins: readonly Plugin[]): Promise<Trial[]> {
  await using scratch = await Transaction.begin(STORE);
  const file = (name: string | number) => `${scratch.folder}/${name}`;
  const tick = `\\builtin echo "\${EPOCHREALTIME:-$(date +%s.%N)}" >>${quote(file("times"))}\n`;
  const text = plugins.map((plugin, i) =>
    `\\command exec 2>${quote(file(i))}\n${
      renderPlugins([{ ...plugin, lazy: [], faults: [] }])
    }${tick}`
  ).join("");
  writeFile(file("load"), helpersFor(text) + TELLING_RUN + tick + text);
  // With `exec`, a daemon that a runner starts holds no pipe of ours.
  const trial = `env HISTFILE=/dev/null "$BASH" --norc -ic ${
    quote(`source ${quote(file("load"))}`)
  }`;
  const script = `exec setsid -w timeout -s KILL ${TRIAL_SECONDS} ${trial} &>/dev/null </dev/null`;
  await runBash(script, { asUser: true });
  const times = readFile(file("times")).trim().split("\n").map((time) => +time.replace(",", "."));
  return plugins.slice(0, times.length).map(({ name }, i) => {
    const troubles = readFile(file(i)).split("\n").filter(Boolean).slice(0, MOST_COMPLAINTS).map(
      printable,
    );
    if (i + 1 < times.length) {
      return { name, troubles, milliseconds: (times[i + 1] - times[i]) * 1000 };
    }
    const end = `it ends the shell, or holds it up for over ${TRIAL_SECONDS} seconds`;
    return { name, troubles: [...troubles, end], milliseconds: undefined };
  });
}

/** Those after a plugin that ends its bash get a new one. */
export async function tryLoading(plugins: readonly Plugin[]): Promise<Trial[]> {
  const trials: Trial[] = [];
  while (trials.length < plugins.length) {
    trials.push(...await tryInOneBash(plugins.slice(trials.length)));
  }
  return trials;
}
