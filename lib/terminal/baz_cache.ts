// What loading the baz plugins changes, kept so that the next start needs no bash.
import type { Plugin } from "../bash/plugin.ts";
import type { Changes } from "../bash/state/bash.ts";
import { elementsOf } from "../bash/state/declarations.ts";
import type { KeyChange } from "../bash/state/keys.ts";
import { isCarried } from "../bash/state/report.ts";
import {
  type BashState,
  fromPlain,
  functionText,
  type PlainState,
  toPlain,
} from "../bash/state/state.ts";
import { loaderPath } from "../baz/layout.ts";
import { readIfPresent } from "../context/user_files.ts";
import type { Bytes } from "../os/bytes.ts";
import { allEnv, getEnv, homeFolder } from "../os/environment.ts";
import { makeFolders, replaceFile, stat } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { getUmask } from "../os/process.ts";
import { VERSION } from "../version.ts";

/** Code with any of these may give another result each time: it runs, reads or tests something. */
const ASKS_OUTSIDE =
  /\$\((?!\()|`|\$\$|\$!|[^<]<(?!<)|(?:^|[\s;&|(])(?:source|\.|cd|type|hash|which|command|ulimit|trap|pgrep) |(?:\[|test|&&|\|\|)[ !]* -[a-hprstuwxGLNOS] |\b(?:S?RANDOM|EPOCH\w+|BASHPID|PPID|COLUMNS|LINES)\b|%\(|\bfor .*[*?]/m;

/** Only what the plugins have changed, so nothing of a login profile reaches the disk. */
interface Kept {
  readonly version: 1;
  readonly key: string;
  readonly state: PlainState;
  readonly environment: [Bytes, Bytes][];
  readonly keys: readonly KeyChange[];
}

function cachePath(): Bytes {
  const chosen = getEnv("XDG_CACHE_HOME");
  return `${chosen?.startsWith("/") ? chosen : `${homeFolder()}/.cache`}/gsh/baz-state.json`;
}

/** Two runs of FNV-1a. The text holds the user's variables, which must not be stored. */
function digest(text: string): string {
  let [a, b] = [0x811c9dc5, text.length];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ a >>> 13, 0x01000193);
  }
  return `${a} ${b}`;
}

function changed<T>(before: ReadonlyMap<Bytes, T>, after: ReadonlyMap<Bytes, T>): Map<Bytes, T> {
  const differs = ([name, one]: [Bytes, T]) =>
    JSON.stringify(before.get(name)) !== JSON.stringify(one);
  return new Map([...after].filter(differs));
}

export class PluginCache {
  /** The runners, scripts and environments, and the functions that they name. */
  readonly codeRunAtLoad: Bytes;
  /** The values of the variables that this code names. */
  readonly #inputs: Bytes[];
  /** Undefined if the plugins must be loaded each time. */
  readonly #key: string | undefined;

  constructor(plugins: readonly Plugin[], private readonly earlier: BashState) {
    const eager = plugins.filter(({ lazy }) => lazy.length === 0);
    const run = eager.flatMap(({ runners, environments, aliases, scripts }) => [
      ...[...runners, ...environments, ...aliases.filter(({ expands }) => expands)].map((
        { text },
      ) => text),
      ...scripts.map((path) => readIfPresent(path) ?? ""),
    ]).join("\n");
    const functions = plugins.flatMap((plugin) => plugin.functions);
    const isCalling = functions.some(({ name }) => run.includes(name));
    const code = this.codeRunAtLoad = [run, ...isCalling ? functions.map(({ text }) => text) : []]
      .join("\n")
      .replace(/^[ \t]*#.*/gm, "");
    const names = [...new Set(["PATH", "HOME", "BAZ_DEBUG_LOAD", ...code.match(/\w+/g) ?? []])];
    const environment = allEnv();
    const valuesOf = (name: Bytes) =>
      elementsOf(environment.get(name) ?? earlier.variables.get(name)?.value);
    this.#inputs = names.flatMap(valuesOf);
    if (ASKS_OUTSIDE.test(code) || names.some((name) => earlier.origins.has(name))) return;
    const stamps = ["/bin/bash", loaderPath()].map((path) => stat(path)?.modified);
    const { options, completions } = earlier;
    const described = plugins.map((plugin) => ({ ...plugin, variables: [...plugin.variables] }));
    const exported = plugins.flatMap((
      { environments, variables },
    ) => [...environments.map(({ name }) => name), ...variables.keys()]);
    const inputs = [...names, ...exported, "BAZ_LOADER_VERSION"].map(valuesOf);
    this.#key = digest(
      JSON.stringify([VERSION, stamps, described, code, inputs, options, completions]),
    );
  }

  read(): Changes | undefined {
    const kept = this.#key === undefined ? undefined : readKept();
    if (kept?.version !== 1 || kept.key !== this.#key) return undefined;
    const [{ earlier }, added] = [this, fromPlain(kept.state)];
    const state: BashState = {
      ...added,
      functions: earlier.functions + added.functions,
      origins: new Map([...earlier.origins, ...added.origins]),
      variables: new Map([...earlier.variables, ...added.variables]),
      aliases: new Map([...earlier.aliases, ...added.aliases]),
      traps: earlier.traps,
    };
    const environment = new Map([...allEnv(), ...kept.environment]);
    return {
      state,
      environment,
      directory: undefined,
      umask: getUmask(),
      limits: {},
      keys: kept.keys,
    };
  }

  /** To be called before the changes are made. */
  keep({ state, environment, umask, keys }: Changes): void {
    const { earlier } = this;
    const before = allEnv();
    const variables = changed(earlier.variables, state.variables);
    const exported = changed(before, environment);
    const origins = changed(earlier.origins, state.origins);
    const values = [
      ...exported.values(),
      ...[...variables.values()].flatMap(({ value }) => elementsOf(value)),
    ];
    const mayHoldSecret = this.#inputs.some((input) =>
      /^[^/].{3}/s.test(input) && values.some((value) => value.includes(input))
    );
    const removes = [...before.keys()].some((name) => isCarried(name) && !environment.has(name));
    if (this.#key === undefined || mayHoldSecret || removes || umask !== getUmask()) return;
    const added: BashState = {
      ...state,
      functions: [...origins.keys()].map((name) => functionText(state.functions, name)).join(""),
      origins,
      variables,
      aliases: changed(earlier.aliases, state.aliases),
      traps: {},
    };
    writeKept({
      version: 1,
      key: this.#key,
      state: toPlain(added),
      environment: [...exported],
      keys,
    });
  }
}

/** A cache that cannot be read or written costs only time. */
function readKept(): Kept | undefined {
  try {
    return JSON.parse(readIfPresent(cachePath()) ?? "null") ?? undefined;
  } catch (error) {
    if (!(error instanceof SystemError || error instanceof SyntaxError)) throw error;
  }
}

function writeKept(kept: Kept): void {
  try {
    const folder = cachePath().replace(/\/[^/]*$/, "");
    // Under `sudo -E` the home is another user's.
    if (stat(homeFolder())?.uid !== Deno.uid()) return;
    makeFolders(folder, 0o700);
    replaceFile(cachePath(), JSON.stringify(kept), 0o600);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
  }
}
