// Code that gsh runs, but that was probably written with the meaning that it has in another shell.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Redirection, Stage, Word } from "./command_tree.ts";
import type { Span } from "./source.ts";
import { type Expression, type Program, type Statement, walk } from "./tree.ts";
import { bareText, literalText } from "./words.ts";

export const LOOKALIKE_ADVICE = {
  bothOutputs: "&> takes only the error output; for both outputs write: > FILE 2>&1",
  splitOutput: "$(...) is one word; for a word from each line write @(...), or use xargs",
  nameOrValue: "this acts on the variable's value; to act on the variable, leave out the $",
  oneLine: "@name() gives an array of lines; for the first line write @name()[0]",
  bothToBranch: "&|> pipes only the error output; for both outputs write: 2>&1 |>",
  targetAndPipe: "the target takes all the output; to feed the pipe too, add: > /dev/stdout",
  resultText: '$result is the last status, and never "OK" or a text; write: $result = 0',
} as const;

export type LookalikeKind = keyof typeof LOOKALIKE_ADVICE;

export interface Lookalike {
  readonly kind: LookalikeKind;
  readonly span: Span;
  readonly message: Bytes;
}

type Report = (kind: LookalikeKind, span: Span) => void;
type Command = Extract<Stage, { kind: "command" }>;

/** To these, several words are much the same as one. */
const JOINS_WORDS = /^(?:echo|eval|kill|wait|cd|pushd|test|\[|export|unset|set|logger)$/;

/** These mostly print several words, and what is after them in a pipeline mostly does not. */
const LISTS =
  /^(?:ls|find|fd|seq|cat|e?grep|rg|pgrep|pidof|pkg-config|xargs|sort|uniq|locate|(?:docker|podman) (?:ps|images)|git (?:ls-files|diff))(?: |$)/;

/** The arguments that are one `$(…)` without quotes, which bash would split. */
export function unsplitOutputs({ words }: Command): Word[] {
  if (JOINS_WORDS.test(bareText(words[0] ?? []) ?? "")) return [];
  return words.slice(1).filter(([part, more]) =>
    !more && part?.kind === "value" && !part.quoted && part.value.kind === "output"
  );
}

function printsList([statement]: readonly Statement[]): boolean {
  const stage = statement?.kind === "pipeline" ? statement.stage : undefined;
  const last = stage?.kind === "pipe" ? stage.stages.at(-1) : stage;
  return last?.kind === "command" && LISTS.test(last.words.slice(0, 2).map(literalText).join(" "));
}

function checkCommand(command: Command, report: Report): void {
  for (const [part] of unsplitOutputs(command)) {
    const output = part.kind === "value" ? part.value : undefined;
    if (output?.kind === "output" && printsList(output.body)) report("splitOutput", output);
  }
  if (!/^(?:vardel|edit)$/i.test(bareText(command.words[0] ?? []) ?? "")) return;
  for (const [part, more] of command.words.slice(1)) {
    if (more || part?.kind !== "value" || part.quoted || part.braced) continue;
    // `$1` and `$FILE` will be meant as values.
    if (part.value.kind === "name" && /^\$[a-z]/.test(part.value.name)) {
      report("nameOrValue", part.value);
    }
  }
}

function sendsOutput(one: Redirection): boolean {
  return (one.kind === "write" || one.kind === "store") && one.fd === 1;
}

function targetOf(one: Redirection): Bytes {
  return one.kind === "write" ? literalText(one.word) ?? "" : "";
}

/** Beside a `>`, or with a file named for errors, `&>` is meant as it is in gsh. */
function checkRedirections(all: readonly Redirection[], report: Report): void {
  for (const one of all.some(sendsOutput) ? [] : all) {
    if (one.kind !== "write" || !one.operator || /err/i.test(targetOf(one))) continue;
    report("bothOutputs", one.operator);
  }
}

/** Whether a stage sends its output to a target, and leaves nothing for the pipe after it. */
function starvesPipe(stage: Stage): boolean {
  if (!("redirections" in stage)) return false;
  const { redirections } = stage;
  return redirections.some(sendsOutput) &&
    !redirections.some((one) => one.kind === "duplicate" || targetOf(one).startsWith("/dev/"));
}

function checkStage(stage: Stage, span: Span, report: Report, isPiped = false): void {
  if (stage.kind === "pipe") {
    if (stage.stages.slice(0, -1).some(starvesPipe)) report("targetAndPipe", span);
    stage.stages.forEach((one, i, all) => checkStage(one, span, report, i < all.length - 1));
  } else if ("hub" in stage) {
    const { kind, hub, branches } = stage;
    const keepsOutput = "redirections" in hub && hub.redirections.some(sendsOutput);
    if (kind === "tee" && !keepsOutput && branches.every(({ errors }) => errors)) {
      report("bothToBranch", span);
    }
    for (const one of [hub, ...branches.map((branch) => branch.stage)]) {
      checkStage(one, span, report, true);
    }
  } else {
    if (!isPiped) checkRedirections(stage.redirections, report);
    if (stage.kind === "command") checkCommand(stage, report);
  }
}

function isText(node: Expression): boolean {
  return node.kind === "literal" && node.type === "String" && !/^\d*$/.test(node.text);
}

function isResult(node: Expression): boolean {
  return node.kind === "name" && lowerCase(node.name) === "$result";
}

/** The expressions that a node wants as text. */
function textsOf(node: Statement | Expression): (Expression | undefined)[] {
  if (node.kind === "print") return node.items;
  if (node.kind === "binary") return [node.left, node.right];
  if (node.kind !== "dim") return [];
  return node.variables.map(({ type, initial }) =>
    lowerCase(type.name) === "string" && type.depth === 0 ? initial : undefined
  );
}

/** In the order of the source. */
export function lookalikes({ declarations, body }: Program): Lookalike[] {
  const found: Lookalike[] = [];
  const report: Report = (kind, { start, end }) =>
    found.push({ kind, span: { start, end }, message: LOOKALIKE_ADVICE[kind] });
  walk([declarations, body], (any) => {
    const node = any as unknown as Statement | Expression;
    if (node.kind === "pipeline") checkStage(node.stage, node, report);
    for (const text of textsOf(node)) if (text?.kind === "runVariable") report("oneLine", text);
    if (node.kind !== "binary" || !["=", "==", "<>"].includes(node.operator)) return;
    const sides = [node.left, node.right];
    if (sides.some(isResult) && sides.some(isText)) report("resultText", node);
  });
  return found.sort((a, b) => a.span.start - b.span.start);
}
