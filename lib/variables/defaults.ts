import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import type { Variant } from "../runtime/types.ts";
import { VERSION } from "../version.ts";
import { DEFAULT_PROMPT } from "./default_prompt.ts";

function searchPath(folder: Bytes): () => Variant {
  return () => `~/vars/${folder};/usr/share/gsh/${folder}`;
}

/** The settings, and what each reads as while it is unset. */
export const DEFAULTS: ReadonlyMap<Bytes, () => Variant> = new Map<Bytes, () => Variant>([
  ["prompt", () => DEFAULT_PROMPT],
  ["editor", () => getEnv("VISUAL") || getEnv("EDITOR") || "nano"],
  ["gshversion", () => VERSION],
  ["profile", () => true],
  ["trace", () => false],
  ["globstar", () => false],
  ["highlight", () => true],
  ["suggest", () => true],
  ["maxhistory", () => 10_000],
  ["subspath", searchPath("subs")],
  ["classpath", searchPath("class")],
  ["structpath", searchPath("struct")],
  ["scriptpath", searchPath("scripts")],
]);
