// `ulimit`.
import { getLimit, type Limit, setLimits, UNLIMITED } from "../exec/limits.ts";
import { print } from "../library/files/standard.ts";
import { display } from "../library/format/display.ts";
import type { Bytes } from "../os/bytes.ts";
import { userId } from "../os/users.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";
import type { BuiltinHost } from "./host.ts";
import { MisuseError } from "./options.ts";

/** The kernel's number for it, what it limits, and the unit in which it is given. */
type Resource = readonly [number: number, name: string, unit?: keyof typeof UNITS];

const UNITS = { blocks: 1024, kbytes: 1024, bytes: 1, seconds: 1, microseconds: 1 } as const;

const RESOURCES: Readonly<Record<string, Resource>> = {
  R: [15, "real-time non-blocking time", "microseconds"],
  c: [4, "core file size", "blocks"],
  d: [2, "data seg size", "kbytes"],
  e: [13, "scheduling priority"],
  f: [1, "file size", "blocks"],
  i: [11, "pending signals"],
  l: [8, "max locked memory", "kbytes"],
  m: [5, "max memory size", "kbytes"],
  n: [7, "open files"],
  q: [12, "POSIX message queues", "bytes"],
  r: [14, "real-time priority"],
  s: [3, "stack size", "kbytes"],
  t: [0, "cpu time", "seconds"],
  u: [6, "max user processes"],
  v: [9, "virtual memory", "kbytes"],
  x: [10, "file locks"],
};

/** The least of each that gsh's own process can live with. Of the others it needs all that it has. */
const LEAST_OWN: Readonly<Record<string, number | undefined>> = { c: 0, l: 0, m: 0, n: 256, q: 0 };

export const ULIMIT_COMMAND: BuiltinCommand = {
  names: ["ulimit"],
  usage: "ulimit [-S | -H] (-a | -RESOURCE [LIMIT])...",
  signature: "(...)",
  help: "Shows or sets the limits of the programs that this shell starts.\n" +
    "-a shows all, with the letter of each. A LIMIT is a number or 'unlimited'. -S means only the " +
    "soft limit, and -H the hard one, which only root can raise.",
  example: ["ulimit -n 300; sh -c 'ulimit -n'", "300"],
  run: (shell, ...args: Variant[]) => ulimit(shell, args.map(display)),
};

function ulimit(shell: BuiltinHost, words: Bytes[]): void {
  const requests: [letter: string, value?: Bytes][] = [];
  let sides = "";
  for (const word of words) {
    if (/^-[^\d]/.test(word)) {
      for (const letter of word.slice(1).replace("a", Object.keys(RESOURCES).join(""))) {
        if (letter === "S" || letter === "H") sides += letter;
        else if (Object.hasOwn(RESOURCES, letter)) requests.push([letter]);
        else throw new MisuseError(`Unknown option -${letter}`);
      }
    } else if (requests.length === 0) requests.push(["f", word]);
    else if (requests.at(-1)!.push(word) > 2) throw new MisuseError("Too many arguments", 5);
  }
  if (requests.length === 0) requests.push(["f"]);
  for (const [letter, value] of requests) {
    if (value !== undefined) change(shell, letter, value, sides || "SH");
    else show(shell, letter, sides === "H", requests.length > 1);
  }
}

function limitOf({ executor }: BuiltinHost, resource: number): Limit {
  return executor.settings.limits[resource] ?? getLimit(resource);
}

function show(shell: BuiltinHost, letter: string, hard: boolean, labelled: boolean): void {
  const [resource, name, unit] = RESOURCES[letter];
  const limit = limitOf(shell, resource)[Number(hard)];
  const value = limit === UNLIMITED ? "unlimited" : Math.floor(limit / (unit ? UNITS[unit] : 1));
  const label = `${name.padEnd(20)} ${`(${unit ? `${unit}, ` : ""}-${letter}) `.padStart(20)}`;
  print(null, `${labelled ? label : ""}${value}\n`);
}

function change(shell: BuiltinHost, letter: string, word: Bytes, sides: string): void {
  const [resource, name, unit] = RESOURCES[letter];
  const [soft, hard] = limitOf(shell, resource);
  const value = /^\d+$/.test(word)
    ? Math.min(Number(word) * (unit ? UNITS[unit] : 1), UNLIMITED)
    : new Map([["unlimited", UNLIMITED], ["soft", soft], ["hard", hard]]).get(word);
  if (value === undefined) throw new MisuseError(`'${word}' is not a limit`);
  const limit: Limit = [sides.includes("S") ? value : soft, sides.includes("H") ? value : hard];
  if (limit[0] > limit[1]) {
    throw new GbError(`ulimit: ${name}: the soft limit would pass the hard one`);
  }
  if (limit[1] > hard && userId() !== 0) {
    throw new GbError(`ulimit: ${name}: only root can raise the hard limit`);
  }
  applyLimit(shell, resource, limit);
}

export function applyLimit(
  { executor }: Pick<BuiltinHost, "executor">,
  resource: number,
  limit: Limit,
): void {
  const letter = Object.keys(RESOURCES).find((one) => RESOURCES[one][0] === resource) ?? "";
  const { [resource]: _, ...others } = executor.settings.limits;
  // A subshell could not undo it, and gsh must not fail for a limit that was meant for a program.
  const isOwn = !executor.isSubshell && limit[0] >= (LEAST_OWN[letter] ?? getLimit(resource)[0]);
  if (isOwn) setLimits({ [resource]: limit });
  executor.change({ limits: isOwn ? others : { ...others, [resource]: limit } });
  executor.dismissIdle();
}
