// The dialogue of `gsh bootstrap --host`: every host's plan, one question, and a report on each.
import { Connection, type Result } from "../../bootstrap/remote/connection.ts";
import { Host, packDotfiles } from "../../bootstrap/remote/host.ts";
import type { Tools } from "../../bootstrap/step.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isTerminal } from "../../os/descriptors.ts";
import { portableExecutable } from "../../os/single_file.ts";
import { inParallel } from "../../sources/manager.ts";
import { confirm } from "../confirm.ts";
import { messageOf, printLines } from "../output.ts";
import type { BootstrapOptions } from "./options.ts";

/** ssh's words for a refusal that a password or an answer might overcome. */
const NEEDS_ANSWER = /Permission denied|Host key verification failed/;

/** Gives the exit status. */
export async function onHosts(options: BootstrapOptions, tools: Tools): Promise<number> {
  const { source, undo, check, dryRun, yes } = options;
  const names = [...new Set(options.hosts)];
  const parcel = undo ? {} : await packDotfiles(source, tools);
  const flags = (["undo", "update", "prune"] as const).filter((name) => options[name])
    .map((name) => `--${name}`);
  let executable: Bytes | undefined;
  const gsh = () => executable ??= portableExecutable(tools.scratch);

  const verdicts = new Map<Bytes, Bytes>();
  const waiting = new Map<Bytes, Host>();
  const each = (all: Bytes[], work: (name: Bytes) => Promise<Result>) =>
    inParallel(tools.manager, all, async (name) => {
      const { status, output } = await work(name)
        .catch((error) => ({ status: 255, output: messageOf(error) }));
      const lines = output.trimEnd().split("\n");
      printLines(lines.map((line) => `${name}: ${line}`));
      verdicts.set(name, status === 0 ? "ok" : `failed: ${causeIn(lines)}`);
    });
  const apply = (host: Host) => host.bootstrap([...flags, "--yes"], { install: !undo });

  await using connections = new Connections(names.length === 1);
  await each(names, async (name) => {
    const host = new Host(await connections.open(name));
    await host.prepare(parcel, gsh);
    if (yes && !check && !dryRun) return apply(host);
    const plan = await host.bootstrap([...flags, check ? "--check" : "--dry-run"], {
      install: false,
    });
    if (plan.status !== 0 || check) return plan;
    const installs = host.lacksGsh && !undo ? "gsh will be installed as ~/.local/bin/gsh.\n" : "";
    if (installs || /^Plan /m.test(plan.output)) waiting.set(name, host);
    return { status: 0, output: installs + plan.output };
  });
  if (waiting.size > 0 && !dryRun) {
    if (!await confirm(`Go ahead on ${[...waiting.keys()].join(", ")}?`)) {
      throw new Error("cancelled; nothing was changed");
    }
    await each([...waiting.keys()], (name) => apply(waiting.get(name)!));
  }

  const width = Math.max(...names.map((name) => name.length));
  printLines(["", ...names.map((name) => `${name.padEnd(width)}  ${verdicts.get(name)}`)]);
  return [...verdicts.values()].every((verdict) => verdict === "ok") ? 0 : 1;
}

function causeIn(lines: Bytes[]): Bytes {
  if (lines.at(-1) === "gsh: nothing was changed") return "the manifest has mistakes";
  return (lines.findLast((line) => line.startsWith("gsh: ")) ?? lines.at(-1)!).replace("gsh: ", "");
}

/** Opens many at once, but those for which ssh must ask the user one after another. */
class Connections {
  readonly #open: Connection[] = [];
  #turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly isAlone: boolean) {}

  async open(name: Bytes): Promise<Connection> {
    const connection = await Connection.open(name, this.isAlone).catch((error) => {
      if (this.isAlone || !isTerminal(2) || !NEEDS_ANSWER.test(error.message)) throw error;
      const attempt = this.#turn.then(() => Connection.open(name, true));
      this.#turn = attempt.catch(() => {});
      return attempt;
    });
    this.#open.push(connection);
    return connection;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#open.map((connection) => connection.close()));
  }
}
