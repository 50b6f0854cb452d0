import type { Options, ProcessPromise } from "zx";
import { selfArgv } from "../os/launch.ts";
import { decodeText } from "./js_values.ts";
import { loadZx } from "../bash/zx.ts";

/** The type of the `gsh` template tag. */
export interface GshTag {
  /** Runs gsh code. */
  (pieces: TemplateStringsArray, ...values: unknown[]): ProcessPromise;
  /** A tag that runs with some of zx's options, such as `nothrow`, `input` or `cwd`. */
  (options: Partial<Options>): GshTag;
}

/** The quote that is open at the end of some code, if any. */
function openQuote(code: string): string | undefined {
  const line = code.slice(code.lastIndexOf("\n") + 1);
  return line.replace(/\\.|"(?:\\.|[^"\\])*"|'[^']*'/g, "").match(/["']/)?.[0];
}

/** Code that refers to each value as `$1`, `$2`…, so that no value is ever parsed. */
function compose(pieces: readonly string[], values: readonly unknown[]): [string, ...unknown[]] {
  const args: unknown[] = [];
  const unescape = (piece: string) =>
    piece.replace(/\\([\\`]|\$\{)/g, (all, escaped) => escaped === "\\" ? all : escaped);
  let code = unescape(pieces[0]);
  values.forEach((value, i) => {
    const quote = openQuote(code);
    if (quote === "'") throw new Error("a value cannot stand between single quotes in gsh`…`");
    const references = [value].flat().map((item) => {
      // A number cannot be mistaken for code, and keeps its type this way.
      if (typeof item === "bigint" || Number.isFinite(item)) return String(item);
      return quote ? `#{$${args.push(item)}}` : `\${${args.push(item)}}`;
    });
    code += references.join(" ") + unescape(pieces[i + 1]);
  });
  return [code, ...args];
}

export function gshTag(options: Partial<Options> = {}): GshTag {
  return ((first: TemplateStringsArray | Partial<Options>, ...values: unknown[]) => {
    if (!("raw" in first)) return gshTag({ ...options, ...first });
    const [code, ...args] = compose(first.raw, values);
    // Each value is one of the template's own, so that zx awaits those that are promises.
    const pieces = ["exec ", " -c ", ...args.map(() => " "), ""];
    const template = Object.assign(pieces, { raw: pieces });
    return loadZx().$({ ...options, sync: false })(
      template,
      selfArgv().map(decodeText),
      code,
      ...args,
    );
  }) as GshTag;
}
