import type { PollRequest } from "../../os/descriptors.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { badArgument } from "../../runtime/errors.ts";
import { hasHandler, raise } from "../../runtime/events.ts";
import { isReachable, isTracking } from "../../runtime/lifetime.ts";
import { runningProgram } from "./application.ts";
import { type EventSource, liveSources } from "../streams/event_loop.ts";

const DEFAULT_DELAY = 1000;

class Timer extends GbObject implements EventSource {
  Ignore = false;
  #delay = DEFAULT_DELAY;
  /** Infinity while the timer is stopped. */
  #nextTick = Infinity;
  #triggered = false;
  /** Whether all the variables that could hold it are known, so that it can stop with the last. */
  readonly #isTracked = runningProgram.startup !== null && isTracking();

  constructor(delay?: number) {
    super();
    if (delay === undefined || delay < 0) return;
    this.#delay = delay;
    this.Start();
  }

  override get gbClass(): GbClass {
    return TIMER;
  }

  get keepsAlive(): boolean {
    return this.#triggered || !this.Ignore;
  }

  requests(): PollRequest[] {
    return [];
  }

  deadline(): number {
    return this.#triggered ? 0 : this.#nextTick;
  }

  dispatch(): boolean {
    if (this.#triggered) {
      this.#triggered = false;
      this.#schedule(this.#nextTick);
    } else if (hasHandler(this, "Timer") && (!this.#isTracked || isReachable(this))) {
      // Ticks keep their beat, but those missed are not made up for.
      const [next, now] = [this.#nextTick + this.#delay, performance.now()];
      this.#schedule(next > now ? next : now + this.#delay);
    } else {
      this.Stop();
      return false;
    }
    raise(this, "Timer", []);
    return true;
  }

  /** Having this member makes the compiler keep the variables in sight. */
  _free(): void {
    this.abandon();
  }

  abandon(): void {
    this.#triggered = false;
    this.Stop();
  }

  #schedule(nextTick: number): void {
    this.#nextTick = nextTick;
    if (this.deadline() === Infinity) liveSources.delete(this);
    else liveSources.add(this);
  }

  Start(): void {
    if (!this.Enabled) this.Restart();
  }

  Restart(): void {
    this.#schedule(performance.now() + this.#delay);
  }

  Stop(): void {
    this.#schedule(Infinity);
  }

  Trigger(): void {
    this.#triggered = true;
    liveSources.add(this);
  }

  get Delay(): number {
    return this.#delay;
  }

  set Delay(delay: number) {
    if (delay < 0) badArgument();
    this.#delay = delay;
    if (this.Enabled) this.Restart();
  }

  get Enabled(): boolean {
    return this.#nextTick !== Infinity;
  }

  set Enabled(enabled: boolean) {
    if (enabled) this.Start();
    else this.Stop();
  }
}

export const TIMER: NativeClass = new NativeClass({
  name: "Timer",
  help: "Raises its Timer event every Delay milliseconds, while the program waits.",
  members: [
    "_new(Optional Delay As Integer)",
    "_free()",
    "Restart()",
    "Start()",
    "Stop()",
    "Trigger()",
    "Delay As Integer",
    "Enabled As Boolean",
    "Ignore As Boolean",
    "Event Timer()",
  ],
  create: (delay?: number) => new Timer(delay),
  instances: Timer,
});
