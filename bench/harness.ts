// Times commands beside their peers. An area is a file bench/AREA.ts whose default export takes a
// `Bench`:
//
//     export default async function (bench: Bench): Promise<void> {
//       await bench.compare({
//         name: "count to a million",
//         gsh: [bench.gsh, bench.write("count.gsh", "…")],
//         peer: { name: "bash", argv: ["bash", "-c", "…"] },
//         output: "1000000\n",
//         target: { faster: 5 },
//       });
//     }
import { dirname, join } from "node:path";

/** gsh is at least `faster` times as fast as its peer, or takes at most `within` times as long. */
export type Target = { faster: number } | { within: number };

export interface Command {
  argv: string[];
  env?: Record<string, string>;
  /** What this command must print, if not the comparison's `output`. */
  output?: string;
  /** Runs before each run, untimed. */
  prepare?: () => unknown;
}

export interface Comparison {
  name: string;
  gsh: string[] | Command;
  peer: Command & { name: string };
  /** What both must print. Without it they must print the same. */
  output?: string;
  target?: Target;
  /** By default, as many as fit into a few seconds. */
  runs?: number;
}

/** A figure that an area measured in its own way. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

export interface Run {
  milliseconds: number;
  stdout: string;
}

const SECONDS_PER_COMPARISON = 4;
const FEWEST_RUNS = 3;
const MOST_RUNS = 60;

/** One area's HOME, which is also the current directory of its commands. */
export class Bench {
  readonly home: string = Deno.makeTempDirSync({ prefix: "gsh-bench-" });
  readonly env: Record<string, string>;
  /** The names of the figures that missed their targets. */
  readonly missed: string[] = [];

  /** `gsh` is the path of the executable under test. */
  constructor(readonly gsh: string) {
    const bin = join(this.home, ".bin");
    Deno.mkdirSync(bin);
    Deno.symlinkSync(gsh, join(bin, "gsh"));
    this.env = { HOME: this.home, PATH: `${bin}:/usr/bin:/bin`, LC_ALL: "C.UTF-8", TZ: "UTC" };
  }

  /** The peer for start-up times: Deno running an empty file, with all discovery turned off. */
  get emptyDeno(): Command & { name: string } {
    const flags = ["-A", "--no-config", "--no-lock", "--no-npm", "--no-remote"];
    return {
      name: "empty Deno",
      argv: [Deno.execPath(), "run", ...flags, this.write("empty.js", "")],
      env: { DENO_NO_UPDATE_CHECK: "1" },
      output: "",
    };
  }

  /** Writes a file under HOME, with its folders, and gives its path. */
  write(name: string, content: string | Uint8Array, mode = 0o644): string {
    const path = join(this.home, name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    const data = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(path, data, { mode });
    return path;
  }

  /** Whether a peer is installed. Says so when it is not. */
  has(program: string): boolean {
    const args = ["-c", 'command -v "$0"', program];
    const found = new Deno.Command("sh", { args, env: this.env }).outputSync().success;
    if (!found) console.log(`  skipped: ${program} is not installed`);
    return found;
  }

  /** Runs a command once. It must succeed. */
  async run(command: string[] | Command): Promise<Run> {
    const { argv, env, prepare } = toCommand(command);
    await prepare?.();
    const child = new Deno.Command(argv[0], {
      args: argv.slice(1),
      cwd: this.home,
      clearEnv: true,
      env: { ...this.env, ...env },
      stdin: "null",
    });
    const start = performance.now();
    const { code, stdout, stderr } = child.outputSync();
    const milliseconds = performance.now() - start;
    const text = new TextDecoder();
    if (code !== 0) throw new Error(`${argv.join(" ")}: status ${code}\n${text.decode(stderr)}`);
    return { milliseconds, stdout: text.decode(stdout) };
  }

  /** The most memory that a command held, in megabytes. Needs GNU time. */
  async peakMemory(command: string[] | Command): Promise<number> {
    const { argv, ...rest } = toCommand(command);
    const report = join(this.home, ".peak-memory");
    await this.run({ ...rest, argv: ["/usr/bin/time", "-f", "%M", "-o", report, ...argv] });
    return Number(Deno.readTextFileSync(report)) / 1024;
  }

  /** Runs both in turn and prints their median times. Gives how many times as fast gsh is. */
  async compare({ name, gsh, peer, output, target, runs }: Comparison): Promise<number> {
    const commands = [toCommand(gsh), peer];
    // The first runs fill caches, and do not count.
    const first = [await this.run(gsh), await this.run(peer)];
    const expected = commands.map((command) => command.output ?? output ?? first[1].stdout);
    const times: number[][] = [[], []];
    const deadline = performance.now() + SECONDS_PER_COMPARISON * 1000;
    const wantsMore = (done: number) =>
      runs ? done < runs : done < FEWEST_RUNS || (done < MOST_RUNS && performance.now() < deadline);
    while (wantsMore(times[0].length)) {
      for (const [side, command] of commands.entries()) {
        const { milliseconds, stdout } = await this.run(command);
        checkOutput(command, stdout, expected[side]);
        times[side].push(milliseconds);
      }
    }

    const [ours, theirs] = times.map(median);
    const detail = `${ours.toFixed(1)} ms; ${peer.name} ${theirs.toFixed(1)} ms`;
    const figure = target && "within" in target
      ? { value: ours / theirs, unit: "× as long", atMost: target.within }
      : { value: theirs / ours, unit: "× as fast", atLeast: target?.faster };
    this.report({ name, ...figure }, detail);
    return theirs / ours;
  }

  /** Prints a figure beside its target. */
  report({ name, value, unit, atMost, atLeast }: Figure, detail = ""): void {
    const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
    if (!met) this.missed.push(name);
    const bound = atMost !== undefined ? `≤ ${atMost}` : atLeast !== undefined && `≥ ${atLeast}`;
    const verdict = bound ? `${met ? "met" : "MISSED"} (${bound})` : "";
    const columns = [name.padEnd(46), value.toFixed(2).padStart(8), unit.padEnd(10)];
    console.log(`  ${columns.join(" ")} ${verdict.padEnd(16)} ${detail}`.trimEnd());
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.home, { recursive: true });
  }
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function toCommand(command: string[] | Command): Command {
  return Array.isArray(command) ? { argv: command } : command;
}

function checkOutput({ argv }: Command, seen: string, expected: string): void {
  if (seen === expected) return;
  const show = (text: string) => JSON.stringify(text.slice(0, 200));
  throw new Error(`${argv.join(" ")} printed ${show(seen)}, not ${show(expected)}`);
}
