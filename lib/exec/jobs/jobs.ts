import type { Bytes } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";
import type { Job } from "./job.ts";

/** How many ended jobs `wait` can still ask about. */
const REMEMBERED = 1000;

const THE_SHELL = 0;
const NOBODY = -1;

interface Entry {
  readonly job: Job;
  readonly number: number;
  /** The subshell that may see it, or `NOBODY`. */
  owner: number;
  /** The state that the user last heard of. Once that is "done" the job leaves the list. */
  told: Job["state"];
}

/** The jobs that are in the background or stopped. */
export class Jobs {
  /** The current job, `%+`, is the last that is listed, unless another is stopped. */
  #entries: Entry[] = [];
  readonly #unfinished = new Set<Job>();
  #subshell = THE_SHELL;
  #subshellsMade = 0;

  get hasUnfinished(): boolean {
    return this.#unfinished.size > 0;
  }

  /** Adds a job, or makes it the current one, and gives its number. */
  add(job: Job): number {
    // Ctrl-Z ends the subshell in which it stops a job, so the shell must get that job.
    const owner = job.state === "stopped" ? THE_SHELL : this.#subshell;
    const number = this.#entryOf(job)?.number ??
      this.#listed(owner).reduce((most, entry) => Math.max(most, entry.number), 0) + 1;
    const excess = this.#entries.length - this.#unfinished.size - REMEMBERED;
    const oldest = excess > 0 && this.#entries.find((entry) => !this.#unfinished.has(entry.job));
    this.#entries = this.#entries.filter((entry) => entry.job !== job && entry !== oldest);
    this.#entries.push({ job, number, owner, told: "running" });
    this.#unfinished.add(job);
    return number;
  }

  /** Takes out a job that the shell is about to wait for in the foreground, but keeps its number. */
  claim(job: Job): void {
    this.#unfinished.delete(job);
  }

  /** Leaves an ended job out of lists and notices. */
  dismiss(job: Job): void {
    const entry = this.#entryOf(job);
    if (entry) entry.told = "done";
  }

  /** Nothing more is said of it or done to it, but that it is reaped. */
  disown(job: Job): void {
    const entry = this.#entryOf(job);
    if (entry) entry.owner = NOBODY;
    this.#unfinished.add(job);
  }

  /** The processes of the jobs that the user has disowned. */
  disownedIds(): number[] {
    return this.#entries.flatMap(({ job, owner }) => owner === NOBODY ? job.liveIds : []);
  }

  /** Runs `body` as a subshell: it sees only the jobs that it starts, and nobody else sees those. */
  isolate<T>(body: () => T): T {
    const outer = this.#subshell;
    this.#subshell = ++this.#subshellsMade;
    try {
      return body();
    } finally {
      this.#subshell = outer;
    }
  }

  /** Reaps the processes that have ended. */
  poll(): void {
    for (const job of this.#unfinished) job.poll();
  }

  /** Also stores the results of the jobs that have ended. */
  update(): void {
    this.poll();
    for (const job of this.#unfinished) {
      if (job.state === "done" && this.#unfinished.delete(job)) job.finish();
    }
  }

  /** In the order of their numbers. */
  all(): Job[] {
    return this.#sorted(this.#listed());
  }

  /** Those of the shell too, in a subshell that has none of its own: `kill $(jobs -p)`. */
  visible(): Job[] {
    const own = this.all();
    return own.length > 0 ? own : this.#sorted(this.#listed(THE_SHELL));
  }

  /** The job for `%2`, `%%`, `%+`, `%-`, `%start` or `%?part`. */
  named(name: Bytes): Job {
    const wanted = name.replace(/^%/, "");
    const ranked = this.#ranked();
    const entry = /^[%+-]?$/.test(wanted)
      ? ranked[wanted === "-" && ranked.length > 1 ? 1 : 0]
      : ranked.find(({ number, job: { text } }) =>
        /^\d+$/.test(wanted)
          ? number === Number(wanted)
          : wanted[0] === "?"
          ? text.includes(wanted.slice(1))
          : text.startsWith(wanted)
      );
    if (entry) return entry.job;
    throw new GbError(/^[%+]?$/.test(wanted) ? "There is no current job" : `No such job: ${name}`);
  }

  withProcess(pid: number): Job | undefined {
    return this.#entries.findLast(({ job }) => job.members.some((one) => one.pid === pid))?.job;
  }

  /** `[2]+` */
  label(job: Job): Bytes {
    const entry = this.#entryOf(job)!;
    return `[${entry.number}]${"+-"[this.#ranked(entry.owner).indexOf(entry)] ?? " "}`;
  }

  /** Lines for these jobs as `jobs` prints them, after which the user counts as told. */
  report(jobs: readonly Job[], { withIds = false } = {}): Bytes[] {
    const lines = jobs.map((job) => {
      const id = withIds ? job.processes[0]?.pid ?? "" : "";
      const text = job.text + (job.state === "running" ? " &" : "");
      return `${this.label(job)} ${id} ${job.describe().padEnd(23)} ${text}`;
    });
    for (const job of jobs) this.#entryOf(job)!.told = job.state;
    return lines;
  }

  /** Lines for the jobs that have ended or stopped since the user last heard. */
  notices(): Bytes[] {
    this.update();
    return this.report(
      this.all().filter((job) => {
        const entry = this.#entryOf(job)!;
        if (job.state === "running") entry.told = "running";
        return entry.told !== job.state;
      }),
    );
  }

  #entryOf(job: Job): Entry | undefined {
    return this.#entries.findLast((entry) => entry.job === job);
  }

  #listed(subshell = this.#subshell): Entry[] {
    return this.#entries.filter(({ owner, told }) => owner === subshell && told !== "done");
  }

  #sorted(entries: Entry[]): Job[] {
    return entries.sort((a, b) => a.number - b.number).map(({ job }) => job);
  }

  /** The current job first. */
  #ranked(subshell = this.#subshell): Entry[] {
    const isStopped = ({ job }: Entry) => Number(job.state === "stopped");
    return this.#listed(subshell).reverse().sort((a, b) => isStopped(b) - isStopped(a));
  }
}
