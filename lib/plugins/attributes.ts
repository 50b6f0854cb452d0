import type { Bytes } from "../os/bytes.ts";
import { readFile } from "../os/files.ts";
import { VERSION } from "../version.ts";
import type { BasePlugin, OptionalAttributes } from "./api.ts";
import { splitPath } from "./path.ts";

const MANDATORY = [
  "NAME",
  "NAMESPACE",
  "AUTHOR",
  "VERSION",
  "BRIEF_DESCRIPTION",
  "FULL_DESCRIPTION",
] as const satisfies (keyof BasePlugin)[];

const OPTIONAL = ["MIN_XYZ_VERSION", "DOC", "HOMEPAGE"] satisfies (keyof OptionalAttributes)[];

/** The attributes that a plugin has, on its instance or as static members of its class. */
export function attributesOf(plugin: BasePlugin): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const name of [...MANDATORY, ...OPTIONAL]) {
    const value = Reflect.get(plugin, name) ?? Reflect.get(plugin.constructor, name);
    if (value !== undefined && value !== null) attributes[name] = String(value);
  }
  return attributes;
}

/** Compares dotted numbers, so that 0.10 is above 0.9. */
function isAbove(wanted: string, ours: string): boolean {
  const [a, b] = [wanted, ours].map((version) => version.split(".").map((part) => parseInt(part)));
  const differing = a.findIndex((part, i) => part !== (b[i] ?? 0));
  return differing !== -1 && a[differing] > (b[differing] ?? 0);
}

/** Throws unless these attributes suit a plugin at `path` and this version of gsh. */
export function checkAttributes(attributes: Record<string, string>, path: string): void {
  const missing = MANDATORY.filter((name) => attributes[name] === undefined);
  if (missing.length > 0) throw new Error(`it does not define ${missing.join(", ")}`);
  const [NAMESPACE, NAME] = splitPath(path);
  for (const [name, folder] of Object.entries({ NAME, NAMESPACE })) {
    if (attributes[name] !== folder) {
      throw new Error(`its ${name} is '${attributes[name]}', but its folder is '${folder}'`);
    }
  }
  checkVersion(attributes.MIN_XYZ_VERSION);
}

/** Throws if a plugin needs a newer gsh. */
export function checkVersion(minimum: string | undefined): void {
  const wanted = minimum?.replace(/^v/, "");
  if (wanted === undefined) return;
  if (!/^\d+(\.\d+)*([-+].*)?$/.test(wanted)) {
    throw new Error(`its MIN_XYZ_VERSION, '${wanted}', is not a version such as ${VERSION}`);
  }
  if (isAbove(wanted.replace(/[-+].*/, ""), VERSION)) {
    throw new Error(`its MIN_XYZ_VERSION is ${wanted}, and this is gsh ${VERSION}`);
  }
}

/** The attributes that a main file gives as plain strings, read without running it. */
export function declaredAttributes(file: Bytes): Partial<Record<string, Bytes>> {
  const source = readFile(file);
  // A constant such as `NAME = "x"` may come before the class.
  const body = source.slice(Math.max(0, source.search(/\bclass\s+XYZPlugin\b/)));
  return Object.fromEntries([...MANDATORY, ...OPTIONAL].map((name) => {
    const declaration =
      `\\b${name}\\s*(?::\\s*string\\s*)?=\\s*(["'\`])((?:\\\\.|(?!\\1)[^\\\\])*)\\1`;
    const pattern = new RegExp(declaration);
    const text = (pattern.exec(body) ?? pattern.exec(source))?.[2];
    return [name, text?.replace(/\\(.)/g, (_, letter) => letter === "n" ? "\n" : letter)];
  }));
}
