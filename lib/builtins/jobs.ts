import type { Job } from "../exec/jobs/job.ts";
import type { Jobs } from "../exec/jobs/jobs.ts";
import type { Bytes } from "../os/bytes.ts";
import { SystemError } from "../os/libc.ts";
import { sendSignal, Signal, signalName, signalNamed } from "../os/signals.ts";
import { GbError } from "../runtime/errors.ts";
import { flushAll, print } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import { display } from "../library/format/display.ts";
import type { BuiltinHost } from "./host.ts";
import type { BuiltinCommand } from "./command.ts";
import { readOptions } from "./options.ts";
import { takeOwnSignal } from "../exec/signal_watcher.ts";
import { checkInterrupt, Interrupt, pendingSignal } from "../os/interrupt.ts";

const JOB_NAMES = "A JOB is %NUMBER, %% (the current one), %- (the one before), %START or %?PART.";

const NOT_A_CHILD = 127;

export const JOB_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["jobs"],
    usage: "jobs [-l | -p] [JOB]...",
    signature: "(...)",
    help: "Lists the jobs that are in the background or stopped.\n" +
      `-l adds process ids, and -p gives only those. ${JOB_NAMES}`,
    example: ["sleep 5 & jobs; kill %1", "[1]+  Running                 sleep 5 &"],
    run(shell, ...args: Variant[]) {
      const { options, operands } = readOptions(args, "lp");
      const jobs = currentJobs(shell);
      const chosen = operands.length > 0
        ? operands.map((name) => jobs.named(name))
        : jobs.visible();
      const lines = options.has("p")
        ? chosen.flatMap((job) => job.processes[0]?.pid ?? [])
        : jobs.report(chosen, { withIds: options.has("l") });
      for (const line of lines) print(null, `${line}\n`);
    },
  },
  {
    names: ["fg"],
    usage: "fg [JOB]",
    signature: "(Optional Job As String) As Integer",
    help: `Goes on with a job in the foreground.\n${JOB_NAMES}`,
    example: ["fg %vim"],
    run(shell, name: Bytes = "%%") {
      const job = currentJobs(shell).named(name);
      print(null, `${job.text}\n`);
      return shell.executor.bringForward(job);
    },
  },
  {
    names: ["bg"],
    usage: "bg [JOB]...",
    signature: "(...)",
    help: `Goes on with stopped jobs in the background.\n${JOB_NAMES}`,
    example: ["bg %1"],
    run(shell, ...args: Variant[]) {
      const jobs = currentJobs(shell);
      for (const job of namedOrCurrent(jobs, args)) {
        if (job.state === "done") throw new GbError(`The job has ended: ${job.text}`);
        print(null, `${jobs.label(job)} ${job.text} &\n`);
        job.resume();
      }
    },
  },
  {
    names: ["disown"],
    usage: "disown [JOB]...",
    signature: "(...)",
    help: `Forgets jobs, so that they outlive a hang-up.\n${JOB_NAMES}`,
    example: ["sleep 1 & disown; jobs; echo none", "none"],
    run(shell, ...args: Variant[]) {
      const jobs = currentJobs(shell);
      for (const job of namedOrCurrent(jobs, args)) if (job.state !== "done") jobs.disown(job);
    },
  },
  {
    names: ["wait"],
    usage: "wait [JOB | PID]...",
    signature: "(...) As Integer",
    help: "Waits for background jobs: all of them, or those named.\n" +
      `Its status is that of the last one named. ${JOB_NAMES}`,
    example: ["sh -c 'exit 3' & wait $!; echo $?", "3"],
    run(shell, ...args: Variant[]) {
      try {
        return waitForJobs(shell, readOptions(args, "").operands.flatMap(eachId));
      } catch (error) {
        if (error instanceof Trapped) return 128 + error.signal;
        throw error;
      }
    },
  },
  {
    names: ["kill"],
    usage: "kill [-SIGNAL | -s SIGNAL] (JOB | PID)... | kill -l [NUMBER]",
    signature: "(...) As Integer",
    help: "Sends a signal, by default TERM, to jobs or processes.\n" +
      `-l names the signals. ${JOB_NAMES}`,
    example: ["sleep 5 & kill %1; wait %1; echo $?", "143"],
    run: (shell, ...args: Variant[]) => kill(shell, args.map(display).flatMap(eachId)),
  },
];

/** `$(pgrep x)` is one word, however many ids it holds. */
function eachId(word: Bytes): Bytes[] {
  return /^[\d\s]+$/.test(word) ? word.match(/\d+/g) ?? [word] : [word];
}

function currentJobs({ executor: { jobs } }: BuiltinHost): Jobs {
  jobs.update();
  return jobs;
}

function namedOrCurrent(jobs: Jobs, args: readonly Variant[]): Job[] {
  return (args.length > 0 ? args.map(display) : ["%%"]).map((name) => jobs.named(name));
}

function waitForJobs(shell: BuiltinHost, names: readonly Bytes[]): number {
  flushAll();
  const jobs = currentJobs(shell);
  if (names.length === 0) { for (const job of jobs.all()) waitForJob(jobs, job); }
  let status = 0;
  for (const name of names) {
    const job = name.startsWith("%") ? jobs.named(name) : jobs.withProcess(processId(name));
    if (!job) shell.warn(`wait: process ${name} is not a job of this shell`);
    status = job ? waitForJob(jobs, job) : NOT_A_CHILD;
  }
  return status;
}

/** As in bash, a signal that has a trap ends a wait. */
class Trapped extends Interrupt {}

function endWait(): void {
  const [signal] = pendingSignal;
  checkInterrupt();
  if (signal !== 0) throw new Trapped(signal);
}

function waitForJob(jobs: Jobs, job: Job): number {
  job.wait({ stops: job.group !== undefined, onSignal: endWait });
  jobs.update();
  if (job.state === "done") jobs.dismiss(job);
  return job.status;
}

function processId(word: Bytes): number {
  if (/^-?\d{1,9}$/.test(word)) return Number(word);
  throw new GbError(`'${word}' is neither a process id nor a job such as %1`);
}

function kill(shell: BuiltinHost, words: Bytes[]): number {
  if (words[0] === "-l" || words[0] === "-L") return listSignals(words.slice(1));
  let signal: number = Signal.TERM;
  if (words[0] === "-s" || words[0] === "-n") signal = knownSignal(words.splice(0, 2)[1] ?? "");
  else if (/^-[^-]/.test(words[0] ?? "")) signal = knownSignal(words.shift()!.slice(1));
  if (words[0] === "--") words.shift();
  if (words.length === 0) throw new GbError("kill needs a process id or a job such as %1");
  flushAll();
  let status = 0;
  for (const target of words) {
    try {
      signalTarget(currentJobs(shell), target, signal);
    } catch (error) {
      if (!(error instanceof GbError || error instanceof SystemError)) throw error;
      shell.warn(`kill: ${error.message}`);
      status = 1;
    }
  }
  return status;
}

function signalTarget(jobs: Jobs, target: Bytes, signal: number): void {
  if (!target.startsWith("%")) {
    if (!sendSignal(processId(target), signal)) throw new GbError(`No such process: ${target}`);
    if ([0, Deno.pid, -Deno.pid].includes(Number(target))) takeOwnSignal(signal);
    return;
  }
  const job = jobs.named(target);
  if (job.state === "done") throw new GbError(`The job has ended: ${job.text}`);
  if (signal === Signal.TERM || signal === Signal.HUP) job.terminate(signal);
  else job.signal(signal);
}

function knownSignal(name: Bytes): number {
  const signal = signalNamed(name);
  if (signal === undefined) throw new GbError(`Unknown signal '${name}'`);
  return signal;
}

/** Turns numbers and statuses into names, and names into numbers. */
function listSignals(words: readonly Bytes[]): number {
  if (words.length === 0) print(null, `${Object.keys(Signal).join(" ")}\n`);
  for (const word of words) {
    const name = /^\d+$/.test(word) ? signalName(Number(word) % 128) : undefined;
    print(null, `${name ?? knownSignal(word)}\n`);
  }
  return 0;
}
