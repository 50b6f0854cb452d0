import type { Bytes } from "../os/bytes.ts";
import type { Wire } from "./wire.ts";

/** The argument that makes gsh a plugin host, and the descriptor on which it finds the shell. */
export const HOST_OPTION = "--plugin-host";
export const HOST_SOCKET = 3;

/** What the shell asks of a plugin. Every task first loads it, if need be. */
export type Task =
  | { readonly kind: "describe" | "reload" }
  | { readonly kind: "call"; readonly name: Bytes; readonly args: readonly Wire[] }
  /** Checks that a method exists. */
  | { readonly kind: "method"; readonly name: Bytes }
  | { readonly kind: "data"; readonly name: Bytes }
  | { readonly kind: "complete"; readonly name: Bytes; readonly words: readonly Bytes[] }
  /** Calls a method for a key. Gives the text before the cursor and the text after it. */
  | { readonly kind: "key"; readonly name: Bytes; readonly before: Bytes; readonly after: Bytes };

/** What `describe` and `reload` give. */
export interface Description {
  readonly attributes: Readonly<Record<string, Bytes>>;
  readonly methods: readonly Bytes[];
  readonly data: readonly Bytes[];
  readonly completers: readonly Bytes[];
}

/** What a plugin asks of the shell. */
export type Request =
  /** The main file of an enabled plugin. */
  | { readonly kind: "locate"; readonly path: string }
  /** A method of a virtual plugin. */
  | {
    readonly kind: "sys";
    readonly path: string;
    readonly name: string;
    readonly args: readonly Wire[];
  };

export interface Failure {
  readonly message: Bytes;
  /** The plugin's file and line, or what to try. */
  readonly hint?: Bytes;
  /** The code of the error in gsh. */
  readonly code?: number;
  /** The exit status, where the method ran as a command. */
  readonly status?: number;
  /** Whether that status says it all, as after `Deno.exit(3)` or a broken pipe. */
  readonly quiet?: boolean;
}

export type Outcome = { readonly value: unknown } | { readonly failure: Failure };

/** The state of the shell that a plugin sees. The host reads the directory from /proc. */
export interface Surroundings {
  readonly environment: readonly (readonly [Bytes, Bytes])[];
  readonly umask: number;
  readonly configuration: Wire;
}

/** A task comes with the shell's standard input, output and error output. */
export interface TaskMessage {
  readonly id: number;
  readonly path: string;
  readonly task: Task;
  readonly surroundings: Surroundings;
}

export interface RequestMessage {
  readonly id: number;
  readonly request: Request;
}

export interface Answer {
  readonly id: number;
  readonly outcome: Outcome;
  /** Given after a request that may have changed them. */
  readonly surroundings?: Surroundings;
}

/** The virtual plugins. The methods of `:sys:run` are async, because they may call plugins. */
export const SYS_PLUGINS = {
  ":sys:history": { summary: "Reads the history", methods: ["recent"] },
  ":sys:plugins": {
    summary: "Lists, enables and disables plugins",
    methods: ["list", "enabled", "enable", "disable"],
  },
  ":sys:run": {
    summary: "Runs gsh code and subs in the shell",
    methods: ["run", "capture", "evaluate", "call"],
  },
  ":sys:vars": {
    summary: "Reads and writes shell variables",
    methods: ["get", "set", "delete", "exists", "names"],
  },
} as const;
