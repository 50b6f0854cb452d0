// A plan with its words expanded and its names looked up. All of a pipeline gets this far before
// any of it starts, so a bad word runs nothing.
import type { Bytes } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import type { CommandPlan, Detached, Plan, Redirection, Word } from "../runtime/plan.ts";
import type { Variant } from "../runtime/types.ts";
import { display } from "../library/format/display.ts";
import type { ExecHost, InternalCommand } from "./host.ts";
import { type Outcome, outcomeOf } from "./trivial_programs.ts";
import { addArguments, expandWords, wordText } from "./words/words.ts";

export type Pipeline =
  | Stage
  | { readonly kind: "pipe"; readonly stages: readonly Pipeline[] }
  | Fitting;

export interface Fitting {
  readonly kind: "tee" | "join";
  readonly hub: Pipeline;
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
  run(): number;
  detach(): Detached;
}

export type Redirect =
  | Extract<Redirection, { kind: "capture" | "duplicate" | "status" }>
  | FileRedirect
  | { readonly kind: "text"; readonly fd: number; readonly text: Bytes }
  | { readonly kind: "sub"; readonly fd: number; call(args: Variant[]): Variant };

export interface FileRedirect {
  readonly kind: "read" | "write" | "append";
  readonly fd: number;
  /** Anything but one path is an error, reported when its turn comes. */
  readonly paths: readonly Bytes[];
}

/** The built-in commands that run the user's code, which may never end. */
const RUN_CODE = ["get", "run", "exec", "command"];

export function expandPlan(plan: Plan, host: ExecHost): Pipeline {
  switch (plan.kind) {
    case "pipe":
      return { kind: "pipe", stages: plan.stages.map((stage) => expandPlan(stage, host)) };
    case "command":
    case "block":
      return {
        kind: "stage",
        action: plan.kind === "command" ? commandAction(plan, host) : {
          kind: "gsh",
          subshell: plan.subshell,
          brief: false,
          run: () => plan.run(),
          detach: () => plan.detach(),
        },
        environment: new Map(
          plan.kind === "command"
            ? plan.environment.map(({ name, value }) => [name, wordText(value)])
            : [],
        ),
        redirections: plan.redirections.map((one) => expandRedirection(one, host)),
      };
    default:
      return {
        kind: plan.kind,
        hub: expandPlan(plan.hub, host),
        branches: plan.branches
          .map(({ plan, errors }) => ({ pipeline: expandPlan(plan, host), errors })),
      };
  }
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
  const command = plan.external || name.includes("/") ? undefined : host.findCommand(name);
  if (command?.kind === "script") return { kind: "program", argv: command.argv.concat(texts()) };
  if (!command) {
    const argv = name === ":" ? ["true"] : [name].concat(texts());
    if (plan.external) return { kind: "program", argv };
    const outcome = outcomeOf(argv);
    const isOnPath = !outcome && plan.environment.every(({ name }) => name !== "PATH");
    const fallback = isOnPath ? host.findFallback?.(argv) : undefined;
    return fallback ? internalAction(fallback, argv, false) : { kind: "program", argv, outcome };
  }
  const args = values(command);
  const isBuiltin = command.kind === "builtin";
  if (isBuiltin && name === "exec" && args.length === 0) return { kind: "none", lasting: true };
  return internalAction(command, args, isBuiltin && !RUN_CODE.includes(name));
}

function internalAction(command: InternalCommand, args: Variant[], brief: boolean): GshAction {
  return {
    kind: "gsh",
    subshell: false,
    brief,
    run: () => command.run(args),
    detach: () => command.detach(args),
  };
}

function expandRedirection(redirection: Redirection, host: ExecHost): Redirect {
  switch (redirection.kind) {
    case "write": {
      const { fd, append, word } = redirection;
      const call = subNamed(word, host)?.call;
      if (call) return { kind: "sub", fd, call };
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
    default:
      return redirection;
  }
}

/** The command that a word names, if it is one bare name. */
function commandNamed(word: Word, host: ExecHost) {
  const [part] = word;
  if (word.length !== 1 || part.kind !== "bare" || !/^[A-Za-z_]\w*$/.test(part.text)) return;
  return { name: part.text, command: host.findCommand(part.text) };
}

function subNamed(target: Word, host: ExecHost): InternalCommand | undefined {
  const { name, command } = commandNamed(target, host) ?? {};
  if (command?.kind === "script") return undefined;
  if (command?.kind === "builtin" || command?.isShipped?.()) {
    throw new GbError(`${name} is a built-in command; write ./${name} for a file of that name`);
  }
  return command;
}

/** `< file`, or `< Sub args`. */
function inputPaths(words: readonly Word[], host: ExecHost): Bytes[] {
  const sub = commandNamed(words[0], host)?.command;
  if (sub?.kind === "sub" && sub.call && !sub.isShipped?.()) {
    return [display(sub.call(splitCommand(words, host).values(sub)))];
  }
  return expandWords(words, () => host.globstar());
}
