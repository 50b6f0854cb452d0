// A baz plugin as plain data.
import type { Bytes } from "../os/bytes.ts";

/** What every `baz.env` must set. */
export const INDEX_KEYS: readonly string[] = [
  "BAZP_NAME",
  "BAZP_LICENSE",
  "BAZP_VER",
  "BAZP_AUTHOR",
  "BAZP_SRC",
  "BAZP_METHOD",
  "BAZP_SOURCE",
  "BAZP_DESCRIPTION",
];

export interface PluginFile {
  readonly name: Bytes;
  readonly path: Bytes;
  /** Without a BOM or the CRs of CRLF. Trimmed, for an environment, an alias or a completion. */
  readonly text: Bytes;
}

/** A file that bash reads by itself. */
export interface ScriptFile extends PluginFile {
  /** `path`, or that of a clean copy if the file has a BOM or CRLF. */
  readonly loadPath: Bytes;
}

export interface AliasFile extends PluginFile {
  /** The text expands at load, as that of an environment file does. */
  readonly expands?: boolean;
}

export interface KeyFile extends ScriptFile {
  /** Undefined for `all.rl`, which goes to the current keymap. */
  readonly keymap: string | undefined;
}

/** Why a file is skipped. */
export interface Fault {
  readonly path: Bytes;
  readonly cause: Bytes;
}

export interface Plugin {
  /** The name of its folder. */
  readonly name: Bytes;
  readonly root: Bytes;
  /** What its `baz.env` sets, if it has one. */
  readonly variables: ReadonlyMap<string, Bytes>;
  readonly environments: readonly PluginFile[];
  /** The folder for `PATH`, if it has one. */
  readonly commandFolder: Bytes | undefined;
  readonly commands: readonly Bytes[];
  readonly functions: readonly PluginFile[];
  readonly aliases: readonly AliasFile[];
  readonly runners: readonly ScriptFile[];
  /** The files to source at top level. */
  readonly scripts: readonly Bytes[];
  /** The name is the command's, and the text names its function. */
  readonly completions: readonly PluginFile[];
  readonly keyFiles: readonly KeyFile[];
  /** The plugins that load before it. */
  readonly after: readonly Bytes[];
  /** If there are any, it loads at the first use of one of these commands. */
  readonly lazy: readonly Bytes[];
  readonly faults: readonly Fault[];
}

/** Control characters would let a file's name or an index value redraw the terminal. */
export function printable(text: Bytes): Bytes {
  return text.replace(
    /[^ -~\x80-\xff]/g,
    (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export function describeFault({ path, cause }: Fault): Bytes {
  return printable(`${path}: ${cause}`);
}
