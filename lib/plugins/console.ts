import { poll, PollEvents } from "../os/descriptors.ts";

/** Deno's `console.log` ignores a pipe that nobody reads, so a loop piped to `head` would never end. */
export function throwOnBrokenPipe(): void {
  for (const name of ["log", "info"] as const) {
    const print = console[name];
    console[name] = (...values: unknown[]) => {
      print(...values);
      const [events] = poll([{ fd: 1, events: 0 }], 0);
      if (events & PollEvents.error) throw new Deno.errors.BrokenPipe("broken pipe");
    };
  }
}

/** Passes errors that no code handles to `handle`, instead of ending the process with a stack. */
export function onUncaught(handle: (error: unknown) => void): void {
  addEventListener("error", (event) => {
    event.preventDefault();
    handle(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    handle(event.reason);
  });
}
