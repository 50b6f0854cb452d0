import type { Bytes } from "../../os/bytes.ts";
import { describeSignal, sendSignal, Signal } from "../../os/signals.ts";
import { type ProcessChange, waitFor, type WaitOptions } from "../../os/spawn.ts";
import type { TerminalModes } from "../../os/terminal.ts";
import type { Collector } from "../streams/collector.ts";
import type { StageProcess } from "./stage_processes.ts";

const RUNNING: ProcessChange = { state: "running", signal: 0, status: 0 };

/** One stage of a job, or its helper. */
export class Member {
  /** Undefined if it ran in the shell, or could not start. */
  pid: number | undefined;
  /** Its process, if that may outlast it. */
  process: StageProcess | undefined;
  change = RUNNING;

  /** `stores` are its `!>` redirections. */
  constructor(readonly stores: readonly ((status: number) => void)[] = []) {}

  get hasEnded(): boolean {
    return this.change.state === "exited" || this.change.state === "killed";
  }

  end(status: number): void {
    this.change = { state: "exited", signal: 0, status };
  }

  /** Gives whether anything has happened to it. */
  wait(options: WaitOptions): boolean {
    if (this.pid === undefined || this.hasEnded) return false;
    const change = this.process ? this.process.wait(options) : waitFor(this.pid, options);
    this.change = change ?? this.change;
    return change !== undefined;
  }
}

/** The processes of one pipeline. */
export class Job {
  readonly members: Member[] = [];
  readonly collectors: Collector[] = [];
  /** The stage whose status is the job's. */
  main: Member | undefined;
  /** The stages whose failure is the job's too, each with the test of what counts as one. */
  readonly counted: [Member, fails: (status: number) => boolean][] = [];
  /** The process that serves its relays, or the shell's doing so. */
  relaying: Member | undefined;
  /** Its process group, if it has one of its own. */
  group: number | undefined;
  /** The terminal's modes when it stopped. */
  modes: TerminalModes | undefined;

  constructor(readonly text: Bytes) {}

  add(member: Member): Member {
    this.members.push(member);
    return member;
  }

  get processes(): Member[] {
    return this.members.filter(({ pid }) => pid !== undefined);
  }

  /** The ids of the processes that have not ended. */
  get liveIds(): number[] {
    return this.processes.flatMap(({ pid, hasEnded }) => hasEnded ? [] : pid!);
  }

  get state(): "running" | "stopped" | "done" {
    const live = this.processes.filter((member) => !member.hasEnded);
    if (live.length === 0) return "done";
    return live.every(({ change }) => change.state === "stopped") ? "stopped" : "running";
  }

  /** Output that could not be delivered makes a job fail. */
  get status(): number {
    const stopped = this.members.find(({ change }) => change.state === "stopped");
    const failed = this.counted.findLast(([{ change }, fails]) => fails(change.status))?.[0];
    return (stopped ?? this.main)?.change.status || failed?.change.status ||
      (this.relaying?.change.status === 1 ? 1 : 0);
  }

  /** Whether a signal, or this one, ended any of its processes. */
  wasKilled(signal?: number): boolean {
    return this.members
      .some(({ change }) =>
        change.state === "killed" && change.signal === (signal ?? change.signal)
      );
  }

  /** "Running", "Stopped", "Done", "Exit 3" or "Terminated". */
  describe(): Bytes {
    if (this.state !== "done") return this.state === "running" ? "Running" : "Stopped";
    const signal = this.main?.change.signal;
    return signal ? describeSignal(signal) : this.status ? `Exit ${this.status}` : "Done";
  }

  /** Takes note of what has happened to its processes, without waiting. */
  poll(): void {
    for (const member of this.members) while (member.wait({ block: false, stops: true }));
  }

  /** Waits until each process has ended or, with `stops`, has stopped. */
  wait(options: WaitOptions): void {
    for (const member of this.processes) {
      const isBusy = () => options.stops ? member.change.state === "running" : !member.hasEnded;
      while (isBusy()) member.wait(options);
    }
  }

  signal(signal: number): void {
    if (this.group !== undefined) return void sendSignal(-this.group, signal);
    for (const pid of this.liveIds) sendSignal(pid, signal);
  }

  /** Signals it, and wakes it if it is stopped, so that it can act on that. */
  terminate(signal: number): void {
    this.signal(signal);
    if (this.state === "stopped") this.resume();
  }

  resume(): void {
    for (const member of this.members) if (!member.hasEnded) member.change = RUNNING;
    this.signal(Signal.CONT);
  }

  /** Stores its output and statuses where they were sent. */
  finish(): void {
    try {
      for (const collector of this.collectors) collector.finish();
      for (const { stores, change } of this.members) {
        stores.forEach((store) => store(change.status));
      }
    } finally {
      this.abandon();
    }
  }

  /** Stores nothing more. */
  abandon(): void {
    for (const collector of this.collectors.splice(0)) collector.close();
  }
}
