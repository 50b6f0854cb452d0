// What `when` and templates can ask about this machine.
import { readIfPresent } from "../../context/user_files.ts";
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { getEnv, homeFolder } from "../../os/environment.ts";
import { findProgram } from "../../os/programs.ts";
import { hostName, userName } from "../../os/users.ts";
import { nameMatcher } from "./patterns.ts";

const ARCH_ALIASES: Record<string, string[]> = { x86_64: ["amd64", "x64"], aarch64: ["arm64"] };

/** The distribution's `ID`, and then those of the ones that it is like. */
function distributions(): Bytes[] {
  const text = readIfPresent("/etc/os-release") ?? readIfPresent("/usr/lib/os-release") ?? "";
  return [/^ID=(.*)/m, /^ID_LIKE=(.*)/m]
    .flatMap((line) => line.exec(text)?.[1].match(/[\w.-]+/g) ?? []);
}

function isAnyOf(pattern: Bytes, names: Bytes[]): boolean {
  return names.map(lowerCase).some(nameMatcher(lowerCase(pattern)));
}

/** The keys of `when`, each with its test of one word. */
export const CONDITIONS: Readonly<Record<string, (word: Bytes) => boolean>> = {
  host: (word) => isAnyOf(word, [hostName(), hostName().split(".")[0]]),
  user: (word) => nameMatcher(word)(userName()),
  os: (word) => isAnyOf(word, [Deno.build.os, ...distributions()]),
  arch: (word) => isAnyOf(word, [Deno.build.arch, ...ARCH_ALIASES[Deno.build.arch]]),
  command: (word) => findProgram(word) !== undefined,
  env(word) {
    const [name, pattern] = word.split(/=(.*)/s);
    const value = getEnv(name) ?? "";
    return pattern === undefined ? value !== "" : nameMatcher(pattern)(value);
  },
};

export const FACTS: ReadonlyMap<Bytes, () => Bytes> = new Map([
  ["host", hostName],
  ["user", userName],
  ["home", homeFolder],
  ["os", () => Deno.build.os],
  ["distro", () => distributions()[0] ?? Deno.build.os],
  ["arch", () => Deno.build.arch],
]);

/** What `{{name}}` stands for, unless `[values]` has it. */
export function fact(name: Bytes): Bytes | undefined {
  const [kind, rest] = name.split(/\.(.*)/s);
  if (kind === "env" && rest) return getEnv(rest);
  if (kind === "command" && rest) return findProgram(rest);
  return FACTS.get(name)?.();
}
