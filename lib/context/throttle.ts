/** Lets a burst of something costly through at once, and then one every `interval` milliseconds. */
export class Throttle {
  #next = -Infinity;

  constructor(private readonly interval: number, private readonly burst: number) {}

  /** When the next is due, by `performance.now()`. */
  get due(): number {
    return this.#next;
  }

  reset(): void {
    this.#next = -Infinity;
  }

  /** Counts one, if it is due. */
  take(): boolean {
    const now = performance.now();
    if (now < this.#next) return false;
    this.#next = Math.max(this.#next, now - this.burst * this.interval) + this.interval;
    return true;
  }
}
