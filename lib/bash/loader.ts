// The text of loader.sh.
import type { Bytes } from "../os/bytes.ts";
import { type Plugin, PLUGIN_HELPERS, renderPlugins } from "./plugin.ts";
import { quote } from "./quote.ts";

/** The release of baz whose files and behaviour gsh has. */
export const BAZ_VERSION = "7.6.0";

/** The first line, which tells our loader from baz's and from those of other formats. */
export const LOADER_HEADER = "# The baz loader of gsh, format 1. Edits to this file are lost.\n";

/** Where baz keeps its data, from the home folder. Users' start-up files have this path in them. */
export const DATA_FOLDER = ".local/share/baz";

/** A folder, and the paths within it whose change makes the loader stale. */
export interface Watch {
  readonly folder: Bytes;
  readonly paths: readonly Bytes[];
}

export interface Loader {
  readonly home: Bytes;
  /** The gsh that rewrites the loader. */
  readonly gsh: Bytes;
  readonly plugins: readonly Plugin[];
  readonly watches: readonly Watch[];
  /** Folders that can vanish with no watched folder changing. */
  readonly needed: readonly Bytes[];
  /** Bash that follows the plugins. */
  readonly ending: Bytes;
}

const LOADER = `${DATA_FOLDER}/loader.sh`;

/** A long condition costs bash more than its parts, and a very long one overflows its stack. */
const TESTS_PER_LINE = 32;

function publicFunctions({ home, gsh }: Loader): Bytes {
  return `function baz_loader {
  \\builtin local __baz_forced=1
  \\builtin source ${quote(`${home}/${LOADER}`)}
}
function baz_load_plugin_low {
  \\builtin local __baz_text __baz_strict
  __baz_text=$(${quote(gsh)} baz render \${BAZ_DEBUG_LOAD:+--trace} -- "$@" </dev/null) &&
    \\builtin eval "$__baz_text"
}`;
}

/** Steps are comments, which cost next to nothing. Tracing turns them into commands. */
function reloadFunctions({ gsh }: Loader, marker: Bytes): Bytes {
  return `function __baz_refresh {
  [[ -x ${quote(gsh)} && -O $1/${DATA_FOLDER} ]] || \\builtin return
  \\builtin local __baz_text __baz_current=1
  if __baz_text=$(HOME=$1 ${quote(gsh)} baz refresh 2>&1 </dev/null); then
    \\builtin source "$1/${LOADER}"
  else
    __baz_warn "the loader is out of date: $__baz_text"
    \\builtin return 1
  fi
}
function __baz_trace {
  \\builtin local __baz_text __baz_current=1 __baz_traced=1
  __baz_text=$(<"$1/${LOADER}") || \\builtin return
  \\builtin eval "\${__baz_text//$'\\n${marker} '/$'\\n__baz_log '}"
}`;
}

/** Parsing is most of what a test costs bash, so the folders that plugins share get short names. */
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
    lines.push(`__p=${quote(folder)}`);
    for (let start = 0; start < tests.length; start += TESTS_PER_LINE) {
      lines.push(`[[ ${tests.slice(start, start + TESTS_PER_LINE).join("||")} ]] && __baz_stale=1`);
    }
  }
  return [...lines, `\\builtin unset ${["__l", "__p", ...names.values()].join(" ")}`].join("\n");
}

/** Hands over to a newer loader if a plugin has changed, or if the home folder has moved. */
function freshnessCheck({ home, watches, needed }: Loader): Bytes {
  return `__l=\${BASH_SOURCE[0]-} __baz_home=${quote(home)} __baz_stale=
if [[ \${HOME-} != "$__baz_home" && $__l -ef \${HOME-}/${LOADER} ]]; then
  __baz_home=$HOME __baz_stale=1
fi
${needed.map((folder) => `[[ -d ${quote(folder)} ]] || __baz_stale=1`).join("\n")}
${renderWatches(watches)}
if { [[ $__baz_stale && ! \${__baz_current-} ]] && __baz_refresh "$__baz_home"; } ||
  { [[ \${BAZ_DEBUG_LOAD-} && ! \${__baz_traced-} ]] && __baz_trace "$__baz_home"; }; then
  \\builtin return 0
fi
\\builtin unset __baz_home __baz_stale`;
}

function leavePath(folder: Bytes): Bytes {
  return `[[ \${PATH-} != *${quote(folder)}* ]] || __baz_leave_path ${quote(folder)}`;
}

/** A comment sign that starts no line of the plugins' own text. */
function stepMarker(plugins: readonly Plugin[], ending: Bytes): Bytes {
  const text = renderPlugins(plugins) + ending;
  let marker = "#>";
  while (text.includes(`\n${marker} `)) marker += ">";
  return marker;
}

export function renderLoader(loader: Loader): Bytes {
  const marker = stepMarker(loader.plugins, loader.ending);
  return `${LOADER_HEADER}\\builtin export BAZ_LOADER_VERSION=${BAZ_VERSION}
${publicFunctions(loader)}
${reloadFunctions(loader, marker)}
${PLUGIN_HELPERS}
[[ \${BAZ_LOADER_ENABLED-}\${__baz_forced-} ]] || \\builtin return 0 2>/dev/null || \\builtin exit 0

${freshnessCheck(loader)}

${marker} 'loader ${BAZ_VERSION}'
${leavePath(`${loader.home}/${DATA_FOLDER}`)}
${renderPlugins(loader.plugins, marker)}${loader.ending}`;
}

/** What `baz_load_plugin_low` evaluates, in a shell that has sourced the loader. */
export function renderSinglePlugin(plugin: Plugin, { trace = false } = {}): Bytes {
  const first = plugin.commandFolder === undefined ? "" : `${leavePath(plugin.commandFolder)}\n`;
  return first + renderPlugins([plugin], trace ? "__baz_log" : "#");
}
