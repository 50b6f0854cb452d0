import type { Bytes } from "../../os/bytes.ts";
import { openFile, OpenFlags } from "../../os/descriptors.ts";
import { stat } from "../../os/files.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { CLOSED } from "../../os/spawn.ts";
import { Collector } from "./collector.ts";
import { type Binding, bindingOf, type Bindings } from "./descriptor_table.ts";
import type { Plumbing } from "./plumbing.ts";
import type { FileRedirect, Redirect } from "../stage.ts";

const OPEN_FLAGS: Readonly<Record<FileRedirect["kind"], number>> = {
  read: OpenFlags.read,
  write: OpenFlags.write | OpenFlags.create | OpenFlags.truncate,
  append: OpenFlags.write | OpenFlags.create | OpenFlags.append,
};

/** A named pipe. Opening it waits for its other end, which may be a command still to come. */
export class Fifo {
  constructor(readonly path: Bytes, readonly flags: number) {}
}

/** What some descriptors lead to. Those that share a route share its pipe, and so keep their order. */
interface Route {
  readonly ends: readonly (Binding | Fifo)[];
  readonly isInput: boolean;
}

export type ShellTarget = Extract<Redirect, { kind: "capture" | "sub" }>;

export interface RedirectOptions {
  readonly plumbing: Plumbing;
  /** Whether named pipes are left for the stage's own process to open. */
  readonly defersFifos: boolean;
  collect(target: ShellTarget): Collector;
}

export interface Redirected {
  readonly bindings: Bindings;
  readonly fifos: ReadonlyMap<number, Fifo>;
  /** Why one redirection failed. Those before it have been made. */
  readonly failure: Bytes | undefined;
}

class RedirectError extends Error {}

/** Makes a stage's redirections, from left to right, on top of its pipes. */
export function redirect(
  base: Bindings,
  redirections: readonly Redirect[],
  options: RedirectOptions,
): Redirected {
  const routes = new Routes(base, options);
  let failure: Bytes | undefined;
  try {
    for (const redirection of redirections) routes.apply(redirection);
  } catch (error) {
    if (!(error instanceof SystemError || error instanceof RedirectError)) throw error;
    failure = error.message;
  }
  return { ...routes.connect(), failure };
}

class Routes {
  readonly #routes = new Map<number, Route>();
  /** The descriptors to which a further redirection adds, with where each led before the first. */
  readonly #adding = new Map<number, Route>();

  constructor(readonly base: Bindings, readonly options: RedirectOptions) {}

  apply(redirection: Redirect): void {
    const { plumbing, collect } = this.options;
    switch (redirection.kind) {
      case "status":
      case "process":
        return;
      case "duplicate": {
        const { fd, to } = redirection;
        this.#routes.set(fd, to < 0 ? { ends: [CLOSED], isInput: false } : this.#routeOf(to));
        return void this.#adding.delete(fd);
      }
      case "text":
        return this.#add(redirection.fd, {
          ends: [plumbing.text(redirection.text)],
          isInput: true,
        });
      case "capture":
      case "sub":
        return this.#add(redirection.fd, { ends: [collect(redirection)], isInput: false });
      default:
        return this.#add(redirection.fd, this.#fileRoute(redirection));
    }
  }

  connect(): Omit<Redirected, "failure"> {
    const bindings = new Map(this.base);
    const fifos = new Map<number, Fifo>();
    const connected = new Map<Route, Binding | Fifo>();
    for (const [fd, route] of this.#routes) {
      const end = connected.get(route) ?? this.#join(route);
      connected.set(route, end);
      if (end instanceof Fifo) fifos.set(fd, end);
      else bindings.set(fd, end);
    }
    return { bindings, fifos };
  }

  #join({ ends, isInput }: Route): Binding | Fifo {
    if (ends.length === 1) return ends[0];
    const open = ends.map((end) => end instanceof Fifo ? this.#open(end.path, end.flags) : end);
    return isInput ? this.options.plumbing.fanIn(open) : this.options.plumbing.fanOut(open);
  }

  #add(fd: number, route: Route): void {
    const earlier = this.#current(fd);
    const adds = this.#adding.has(fd) && earlier.isInput === route.isInput;
    if (!adds) this.#adding.set(fd, earlier);
    this.#routes.set(fd, adds ? { ...route, ends: [...earlier.ends, ...route.ends] } : route);
  }

  #current(fd: number): Route {
    return this.#routes.get(fd) ?? { ends: [bindingOf(this.base, fd)], isInput: fd === 0 };
  }

  #routeOf(fd: number, route = this.#current(fd)): Route {
    if (route.ends[0] === CLOSED) throw new SystemError(Errno.EBADF, `use descriptor ${fd}`);
    return route;
  }

  #fileRoute({ kind, fd, paths }: FileRedirect): Route {
    if (paths.length !== 1 || paths[0] === "") {
      const given = paths.length > 1 ? paths.length : "none";
      throw new RedirectError(`a redirection needs one file name, and its word gives ${given}`);
    }
    const [path, flags, isInput] = [paths[0], OPEN_FLAGS[kind], kind === "read"];
    const named = descriptorNamed(path);
    if (named !== undefined) {
      // `> log > /dev/stdout` means the log and the screen, not the log twice.
      const route = this.#routeOf(named, named === fd ? this.#adding.get(fd) : undefined);
      return route.isInput === isInput ? route : { ...route, isInput };
    }
    const isDeferred = this.options.defersFifos && stat(path)?.kind === "pipe";
    return { ends: [isDeferred ? new Fifo(path, flags) : this.#open(path, flags)], isInput };
  }

  #open(path: Bytes, flags: number): number {
    return this.options.plumbing.hold(openFile(path, flags | OpenFlags.noTerminal));
  }
}

/** Opening one of these paths here would reach the shell's own descriptor, not the stage's. */
function descriptorNamed(path: Bytes): number | undefined {
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  if (standard >= 0) return standard;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path)?.[1];
  return number === undefined ? undefined : Number(number);
}
