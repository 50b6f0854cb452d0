// preload.env and config.env. They are the user's own bash, so bash runs them.
import { isVariableName } from "../bash/names.ts";
import { INDEX_KEYS, printable } from "../bash/plugin.ts";
import { runBash } from "../bash/program.ts";
import { quote } from "../bash/quote.ts";
import { syntaxFaults } from "../bash/syntax.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import { stat } from "../os/files.ts";
import { configFolder } from "./layout.ts";
import { type PluginIndex } from "./plugin_index.ts";
import { FileError, readText } from "../sources/text.ts";
import { folderName } from "./scripts.ts";

export interface Settings {
  /** Show a plugin's index before installing it. */
  readonly showIndex: boolean;
  readonly ask: boolean;
  readonly parallel: boolean;
  readonly log: boolean;
  /** Extended regular expressions, by index key. */
  readonly blacklists: ReadonlyMap<string, readonly Bytes[]>;
  /** What the files add to the environment of git and of hooks. */
  readonly exports: ReadonlyMap<string, Bytes>;
}

const SWITCHES = ["BAZP_NO_ASKCHECK", "BAZP_NO_ASKINST", "BAZP_SINGLETHREAD", "BAZP_NO_LOG"];
const SETTINGS = [...SWITCHES, ...INDEX_KEYS.map((key) => `BLACKLIST_${key}`)];

/** Prints a name and a value for each exported variable, each setting and each element of one. */
const REPORT = `for __name in $(compgen -e) ${SETTINGS.join(" ")}; do
  __all="$__name[@]"
  for __value in "\${!__all}"; do printf '%s\\0' "$__name" "$__value"; done
done`;

async function runFiles(): Promise<Map<string, Bytes[]>> {
  const files = ["preload.env", "config.env"].map((name) => `${configFolder()}/${name}`)
    .filter((path) => stat(path)).map((path) => ({ path, ...readText(path) }));
  const values = new Map<string, Bytes[]>();
  if (files.length === 0) return values;
  const faults = await syntaxFaults(files.map(({ text }) => text));
  const steps = files.map(({ path, text, isClean }) => {
    if (faults.has(text)) throw new FileError(path, faults.get(text)!);
    return `source ${isClean ? quote(path) : `<(printf %s ${quote(text)})`} >&2 </dev/null\n`;
  });
  // Globbing is off for the patterns, which baz's own default file leaves unquoted.
  const script = `set -f\n${steps.join("")}set +eu; unset IFS\n${REPORT}\nprintf end`;
  const words = (await runBash(script, { asUser: true })).stdout.split("\0");
  if (words.pop() !== "end") {
    throw new Error(`a file in ${configFolder()} ends the shell that reads it`);
  }
  for (let i = 0; i < words.length; i += 2) {
    values.set(words[i], [...new Set(values.get(words[i])).add(words[i + 1])]);
  }
  return values;
}

/** A setting in the environment wins over the same one in the files. */
export async function readSettings(): Promise<Settings> {
  const values = await runFiles();
  const setting = (name: string): Bytes[] => {
    const given = getEnv(name);
    return given === undefined ? values.get(name) ?? [] : [given];
  };
  const isOn = (name: string) => setting(name)[0] === "true";
  const exports = new Map<string, Bytes>();
  for (const [name, [value]] of values) {
    const isOurs = /^(BLACKLIST_|(_|SHLVL|PWD|OLDPWD)$)/.test(name) || !isVariableName(name);
    const wanted = SWITCHES.includes(name) ? setting(name)[0] : value;
    if (!isOurs && wanted !== getEnv(name)) exports.set(name, wanted);
  }
  return {
    showIndex: !isOn("BAZP_NO_ASKCHECK"),
    ask: !isOn("BAZP_NO_ASKINST"),
    parallel: !isOn("BAZP_SINGLETHREAD"),
    log: !isOn("BAZP_NO_LOG"),
    blacklists: new Map(
      INDEX_KEYS.map((key) => [key, setting(`BLACKLIST_${key}`).filter(Boolean)]),
    ),
    exports,
  };
}

/** Throws if an index value matches its blacklist. Bash matches, since the patterns are bash's. */
export async function checkBlacklists(
  { blacklists }: Settings,
  { variables }: PluginIndex,
): Promise<void> {
  const tests = [...blacklists].flatMap(([key, patterns]) => {
    const written = variables.get(key) ?? "";
    const values = [...new Set([written, key === "BAZP_NAME" ? folderName(written) : written])];
    return patterns.flatMap((pattern) => values.map((value) => ({ key, pattern, value })));
  });
  if (tests.length === 0) return;
  const script = tests.map(({ pattern, value }) =>
    `pattern=${quote(pattern)}; [[ ${quote(value)} =~ $pattern ]]; printf $?\n`
  );
  const { stdout } = await runBash(script.join(""), { asUser: true });
  for (const [i, { key, pattern, value }] of tests.entries()) {
    if (stdout[i] === "1") continue;
    throw new Error(
      stdout[i] === "0"
        ? `${key} '${printable(value)}' is blacklisted by '${pattern}' in BLACKLIST_${key}`
        : `'${pattern}' in BLACKLIST_${key} is not a regular expression`,
    );
  }
}
