// The text of loader.sh.
import type { Bytes } from "../os/bytes.ts";
import { helpersFor } from "./helpers.ts";
import type { Plugin } from "./plugin.ts";
import { renderPlugins } from "./plugin_text.ts";
import { quote } from "./quote.ts";

/** The release of baz whose files and behaviour gsh has. */
export const BAZ_VERSION = "7.6.0";

/** The first line, which tells our loader from baz's and from those of other formats. */
export const LOADER_HEADER = "# The baz loader of gsh, format 2. Edits to this file are lost.\n";

/** A folder, from the plugins' one, and the paths within it whose change makes the loader stale. */
export interface Watch {
  readonly folder: Bytes;
  readonly paths: readonly Bytes[];
}

export interface Loader {
  readonly home: Bytes;
  /** baz's data folder, which holds the loader. */
  readonly data: Bytes;
  /** The gsh that rewrites the loader. */
  readonly gsh: Bytes;
  readonly plugins: readonly Plugin[];
  readonly watches: readonly Watch[];
  /** Folders that can vanish with no watched folder changing, from the plugins' folder. */
  readonly needed: readonly Bytes[];
  /** Bash that follows the plugins. */
  readonly ending: Bytes;
}

const EXPORT_VERSION = `\\builtin export BAZ_LOADER_VERSION=${BAZ_VERSION}`;

/** A long condition costs bash more than its parts, and a very long one overflows its stack. */
const TESTS_PER_LINE = 32;

function publicFunctions({ data, gsh }: Loader): Bytes {
  return `function baz_loader {
\\builtin local __baz_scoped=1 __baz_forced=1
\\builtin source ${quote(`${data}/loader.sh`)}
}
function baz_load_plugin_low {
\\builtin local __baz_text __baz_strict __baz_scoped=1 __baz_again=1
__baz_text=$(${quote(gsh)} baz render \${BAZ_DEBUG_LOAD:+--trace} -- "\${1-}" </dev/null) &&
\\builtin eval "$__baz_text"
}`;
}

/** Parsing is much of what a test costs bash, so the folders that plugins share get short names. */
function renderWatches(watches: readonly Watch[]): Bytes {
  const parentOf = (path: Bytes) => path.slice(0, Math.max(0, path.lastIndexOf("/")));
  const folders = new Set(watches.flatMap(({ paths }) => paths.map(parentOf)).filter(Boolean));
  const names = new Map([...folders].map((folder, i) => [folder, `__${i}`]));
  const spell = (path: Bytes) => {
    const folder = names.has(path) ? path : parentOf(path);
    const rest = folder ? path.slice(folder.length) : path && `/${path}`;
    return `$__p${folder && `$${names.get(folder)}`}${rest && quote(rest)}`;
  };
  const lines = [[...names].map(([folder, name]) => `${name}=${quote(`/${folder}`)}`).join(" ")];
  for (const { folder, paths } of watches) {
    const tests = ["", ...paths].map((path) => `${spell(path)} -nt $__l`);
    lines.push(`__p=$__d/${quote(folder)}`);
    for (let start = 0; start < tests.length; start += TESTS_PER_LINE) {
      lines.push(`[[ ${tests.slice(start, start + TESTS_PER_LINE).join("||")} ]]&&__baz_stale=1`);
    }
  }
  return [...lines, `\\builtin unset ${["__l", "__d", "__p", ...names.values()].join(" ")}`].join(
    "\n",
  );
}

/**
 * Sets `__baz_stale` if a plugin has changed. Most of the loader's time goes here, and much of that
 * to following paths. So bash makes the tests in the data folder, if it can come back from there.
 */
function freshnessTests({ data, watches, needed }: Loader): Bytes {
  return `__l=\${BASH_SOURCE[0]-} __baz_here=\${PWD-} __baz_stale= __baz_data=${quote(data)}
if [[ $__l -ef $__baz_data/loader.sh && . -ef $__baz_here ]] && __baz_cd "$__baz_data"; then
__l=loader.sh __d=plugins
else __baz_here= __d=$__baz_data/plugins; fi
${needed.map((name) => `[[ -d $__d/${quote(name)} ]] || __baz_stale=1`).join("\n")}
${renderWatches(watches)}
[[ ! $__baz_here ]] || __baz_cd "$__baz_here"`;
}

function movedHomeTest({ home, data }: Loader): Bytes {
  const moved = `\${HOME-}${quote(data.slice(home.length))}`;
  return `__baz_home=${quote(home)}` + (!data.startsWith(`${home}/`) ? "" : `
[[ \${HOME-} != "$__baz_home" && \${BASH_SOURCE[0]-} -ef ${moved}/loader.sh ]] &&
__baz_home=$HOME __baz_data=${moved} __baz_stale=1`);
}

/**
 * Hands over to a newer loader, or to one that logs its steps. Neither runs in a function, where
 * `declare` would be local.
 */
function handOver({ gsh }: Loader): Bytes {
  const ask = 'HOME=$__baz_home XDG_DATA_HOME=${__baz_data%/*} "$__baz_gsh" baz';
  return `if [[ $__baz_stale\${BAZ_DEBUG_LOAD-} && ! \${__baz_fresh-} ]]; then
__baz_gsh=${quote(gsh)}
if [[ ! -x $__baz_gsh ]]; then __baz_text="$__baz_gsh is gone; run: gsh baz upgrade"
elif [[ ! -O $__baz_data ]]; then __baz_text="only its owner can rewrite it"
elif __baz_text=$(${ask} refresh 2>&1 </dev/null); then
__baz_fresh=1
if [[ \${BAZ_DEBUG_LOAD-} ]]; then \\builtin eval "$(${ask} trace </dev/null)"
else \\builtin source "$__baz_data/loader.sh"; fi
\\builtin return 0
fi
[[ ! $__baz_stale ]] || __baz_warn "the loader is out of date: $__baz_text"
fi`;
}

/** What loads the plugins and exposed functions, once the loader is known to be right. */
function renderBody({ data, plugins, ending }: Loader, trace: boolean): Bytes {
  return `\\builtin unset __baz_{home,data,gsh,here,stale,fresh,text}
__baz_again=\${BAZ_LOADER_VERSION-}
${EXPORT_VERSION}
[[ \${PATH-} != *${quote(data)}/* ]] || { __baz_again=1; __baz_tidy PATH ${quote(data)}; }
${renderPlugins(plugins, { trace })}${ending}`;
}

export function renderLoader(loader: Loader): Bytes {
  const text = [
    freshnessTests(loader),
    movedHomeTest(loader),
    handOver(loader),
    renderBody(loader, false),
  ].join("\n");
  return `${LOADER_HEADER}${publicFunctions(loader)}
[[ \${BAZ_LOADER_ENABLED-}\${__baz_forced-} ]] ||
{ ${EXPORT_VERSION}; \\builtin return 0 2>/dev/null || \\builtin exit 0; }
${helpersFor(text)}${text}`;
}

/** What the loader evaluates under `BAZ_DEBUG_LOAD`. */
export function renderTrace(loader: Loader): Bytes {
  const text = `__baz_log 'loader ${BAZ_VERSION}'\n${renderBody(loader, true)}`;
  return helpersFor(text) + text;
}

/** What `baz_load_plugin_low` evaluates. */
export function renderSinglePlugin(plugin: Plugin, { trace = false } = {}): Bytes {
  const text = renderPlugins([{ ...plugin, lazy: [] }], { trace });
  return helpersFor(text) + text;
}
