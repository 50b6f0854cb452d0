// A plan with its words expanded and its names looked up. All of a pipeline gets this far before
// any of it starts, so a bad word runs nothing.
import type { Bytes } from "../os/bytes.ts";
import {
  type BlockPlan,
  type CommandPlan,
  type Detached,
  type Plan,
  type Redirection,
  type Word,
} from "../runtime/plan.ts";
import type { Variant } from "../runtime/types.ts";
import { display } from "../library/format/display.ts";
import type { ExecHost, InternalCommand } from "./host.ts";
import { type Outcome, outcomeOf } from "./trivial_programs.ts";
import { addArguments, elementsOf, expandWords, wordText } from "./words/words.ts";
import { findProgram } from "../os/programs.ts";

export type Pipeline =
  | Stage
  | { readonly kind: "pipe"; readonly stages: readonly Pipeline[] }
  | Fitting;

export interface Fitting {
  readonly kind: "tee" | "join";
  readonly hub: Pipeline;
  /** A tee that has its hub's status. */
  readonly isTarget?: boolean;
  readonly branches: readonly { readonly pipeline: Pipeline; readonly errors: boolean }[];
}

export interface Stage {
  readonly kind: "stage";
  readonly action: Action;
  readonly environment: ReadonlyMap<Bytes, Bytes>;
  readonly redirections: readonly Redirect[];
}

export type Action =
  /** With an `outcome`, it need not be started. */
  | { readonly kind: "program"; readonly argv: readonly Bytes[]; readonly outcome?: Outcome }
  | GshAction
  /** Only assignments and redirections. After a bare `exec` the redirections last. */
  | { readonly kind: "none"; readonly lasting: boolean };

export interface GshAction {
  readonly kind: "gsh";
  readonly subshell: boolean;
  /** A built-in command that reports on this very shell, and soon ends. */
  readonly brief: boolean;
  /** Its name and arguments, unless it is a block. */
  readonly words: readonly Variant[];
  run(): number;
  detach(): Detached;
}

export type Redirect =
  | Extract<Redirection, { kind: "capture" | "duplicate" | "status" }>
  | FileRedirect
  | { readonly kind: "text"; readonly fd: number; readonly text: Bytes }
  | { readonly kind: "sub"; readonly fd: number; call(args: Variant[]): Variant }
  | ProcessRedirect;

/** `<(…)` or `>(…)` */
export interface ProcessRedirect {
  readonly kind: "process";
  readonly fd: number;
  readonly writes: boolean;
  readonly pipeline: Pipeline;
}

export interface FileRedirect {
  readonly kind: "read" | "write" | "append";
  readonly fd: number;
  /** Anything but one path is an error, reported when its turn comes. */
  readonly paths: readonly Bytes[];
}

/** The built-in commands that run the user's code, which may never end. */
const RUN_CODE = ["get", "run", "exec", "command", "source", ".", "eval"];

export function expandPlan(plan: Plan, host: ExecHost): Pipeline {
  switch (plan.kind) {
    case "pipe":
      return { kind: "pipe", stages: plan.stages.map((stage) => expandPlan(stage, host)) };
    case "command":
    case "block":
      return expandStage(plan, host);
    default:
      return {
        kind: plan.kind,
        hub: expandPlan(plan.hub, host),
        branches: plan.branches
          .map(({ plan, errors }) => ({ pipeline: expandPlan(plan, host), errors })),
      };
  }
}

const NO_VARIABLES: ReadonlyMap<Bytes, Bytes> = new Map();

function expandStage(plan: CommandPlan | BlockPlan, host: ExecHost): Pipeline {
  const action = plan.kind === "command" ? commandAction(plan, host) : blockAction(plan);
  const environment = plan.kind === "command" && plan.environment.length > 0
    ? new Map(plan.environment.map(({ name, value }) => [name, wordText(value)]))
    : NO_VARIABLES;
  const branches: Fitting["branches"][number][] = [];
  const redirections = plan.redirections.map((one): Redirect => {
    const sub = one.kind === "write" ? subNamed(one.word, host) : undefined;
    if (one.kind !== "write" || !sub?.call) return expandRedirection(one, host);
    const { parameters, variadic } = sub.signature;
    if (parameters.length > 0 || variadic || one.fd > 2) {
      return { kind: "sub", fd: one.fd, call: sub.call };
    }
    // With no parameter for the chunks, the sub reads the output as a branch does.
    const action = internalAction(sub, wordText(one.word), [], false);
    const pipeline: Stage = { kind: "stage", action, environment: NO_VARIABLES, redirections: [] };
    branches.push({ pipeline, errors: one.fd === 2 });
    return { kind: "write", fd: one.fd, paths: [`/dev/fd/${one.fd}`] };
  });
  const stage: Stage = { kind: "stage", action, environment, redirections };
  return branches.length > 0 ? { kind: "tee", hub: stage, branches, isTarget: true } : stage;
}

function blockAction({ subshell, run, detach }: BlockPlan): GshAction {
  return { kind: "gsh", subshell, brief: false, words: [], run, detach };
}

/** A command's name and arguments as text. */
export function wordsOf({ action }: Stage): readonly Bytes[] {
  if (action.kind === "none") return [];
  if (action.kind === "program") return action.argv;
  return action.words.flatMap((word) => elementsOf(word)).map(display);
}

/** The stages, in the order in which they are written. */
export function stagesOf(pipeline: Pipeline): Stage[] {
  if (pipeline.kind === "stage") return [pipeline];
  if (pipeline.kind === "pipe") return pipeline.stages.flatMap(stagesOf);
  return [pipeline.hub, ...pipeline.branches.map((branch) => branch.pipeline)].flatMap(stagesOf);
}

/** A plain `echo` or `printf`. As in bash, it ends a loop whose reader has gone, like `Print`. */
export function isPrinting(pipeline: Pipeline): boolean {
  if (pipeline.kind !== "stage" || pipeline.redirections.length > 0) return false;
  return pipeline.action.kind === "program" && ["echo", "printf"].includes(pipeline.action.argv[0]);
}

/** The command's name, and its arguments either as text or typed for a signature. */
function splitCommand(words: readonly Word[], host: ExecHost) {
  const globstar = () => host.globstar();
  let first: Bytes[] = [];
  let used = 0;
  while (first.length === 0 && used < words.length) first = expandWords([words[used++]], globstar);
  const rest = words.slice(used);
  return {
    name: first.at(0),
    texts: () => first.slice(1).concat(expandWords(rest, globstar)),
    values({ signature }: InternalCommand): Variant[] {
      const args: Variant[] = first.slice(1);
      for (const word of rest) addArguments(args, word, signature, globstar);
      return args;
    },
  };
}

function commandAction(plan: CommandPlan, host: ExecHost): Action {
  const { name, texts, values } = splitCommand(plan.words, host);
  if (name === undefined) return { kind: "none", lasting: false };
  const isProgram = name.includes("/") || (plan.external && findProgram(name) !== undefined);
  const command = isProgram ? undefined : host.findCommand(name);
  if (command?.kind === "script") return { kind: "program", argv: command.argv.concat(texts()) };
  if (!command) {
    const argv = name === ":" ? ["true"] : [name].concat(texts());
    if (plan.external) return { kind: "program", argv };
    const outcome = outcomeOf(argv);
    const isOnPath = !outcome && plan.environment.every(({ name }) => name !== "PATH");
    const fallback = isOnPath ? host.findFallback?.(argv) : undefined;
    return fallback
      ? internalAction(fallback, name, argv, false)
      : { kind: "program", argv, outcome };
  }
  const args = values(command);
  const isBuiltin = command.kind === "builtin";
  if (isBuiltin && name === "exec" && args.length === 0) return { kind: "none", lasting: true };
  return internalAction(command, name, args, isBuiltin && !RUN_CODE.includes(name));
}

function internalAction(
  command: InternalCommand,
  name: Bytes,
  args: Variant[],
  brief: boolean,
): GshAction {
  return {
    kind: "gsh",
    subshell: false,
    brief,
    words: [name, ...args],
    run: () => command.run(args),
    detach: () => command.detach(args),
  };
}

function expandRedirection(redirection: Redirection, host: ExecHost): Redirect {
  switch (redirection.kind) {
    case "write": {
      const { fd, append, word } = redirection;
      const paths = expandWords([word], () => host.globstar());
      return { kind: append ? "append" : "write", fd, paths };
    }
    case "read":
      return { kind: "read", fd: redirection.fd, paths: inputPaths([redirection.word], host) };
    case "readNamed":
      return { kind: "read", fd: redirection.fd, paths: inputPaths(redirection.words, host) };
    case "text": {
      const { fd, word, newline } = redirection;
      return { kind: "text", fd, text: wordText(word) + (newline ? "\n" : "") };
    }
    case "process": {
      const { fd, writes, plan } = redirection;
      return { kind: "process", fd, writes, pipeline: expandPlan(plan, host) };
    }
    default:
      return redirection;
  }
}

/** The user's own sub that a word names, if it is one bare name. Any other word is a file. */
function subNamed(word: Word, host: ExecHost): InternalCommand | undefined {
  const [part] = word;
  if (word.length !== 1 || part.kind !== "bare" || !/^[A-Za-z_]\w*$/.test(part.text)) return;
  const command = host.findCommand(part.text);
  return command?.kind === "sub" && !command.isShipped?.() ? command : undefined;
}

/** `< file`, or `< Sub args`. */
function inputPaths(words: readonly Word[], host: ExecHost): Bytes[] {
  const sub = subNamed(words[0], host);
  if (sub?.call) return [display(sub.call(splitCommand(words, host).values(sub)))];
  return expandWords(words, () => host.globstar());
}
