// Command lines become plans for the executor, with their expressions evaluated in place.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { fromVariant } from "../runtime/convert.ts";
import {
  CommandFailure,
  type CommandPlan,
  type Part as PlanPart,
  type Redirection as PlanRedirection,
  type Word as PlanWord,
} from "../runtime/plan.ts";
import type { Span } from "../syntax/source.ts";
import {
  type CommandExpression,
  type Link,
  type Part,
  type Redirection,
  type Stage,
  type Word,
} from "../syntax/command_tree.ts";
import type { Expression, ExpressionOf, Statement, StatementOf } from "../syntax/tree.ts";
import { walk } from "../syntax/tree.ts";
import { bareText } from "../syntax/words.ts";
import { assign, compileEvaluation } from "./assignments.ts";
import type { Code } from "./code.ts";
import { coerce, typeJs } from "./conversions.ts";
import { compileAs, compileExpression } from "./expressions.ts";
import { callOperation } from "./functions.ts";
import type { Host, Site } from "./host.ts";
import * as names from "./names.ts";
import type { Local, Scope } from "./scope.ts";
import { compileBody, compileStatement } from "./statements.ts";
import { isKind } from "./symbols.ts";
import { arrayClass, stringArray } from "../library/arrays/array.ts";
import { compileArguments, variantsJs } from "./calls.ts";
import { compileArithmetic, compileParameter, declaredName, storeJs, wordJs } from "./words.ts";
import { splitSettings, wordText } from "../exec/words/words.ts";
import { GbError } from "../runtime/errors.ts";
import type { Unit } from "./unit.ts";
import { unsplitOutputs } from "../syntax/lookalikes.ts";

type Fitting = Extract<Stage, { hub: Stage }>;
type Command = Extract<Stage, { kind: "command" }>;
type SimpleStage = Extract<Stage, { redirections: unknown }>;

export function siteJs(c: Scope, span: Span): string {
  return c.use({ unit: c.unit, place: c.unit.placeOf(span) } satisfies Site);
}

/** `>&WORD`, once the word has its value. */
function duplicateNamed(fd: number, word: PlanWord, otherwise: PlanRedirection[]) {
  const text = wordText(word);
  if (/^(?:\d{1,4}|-)$/.test(text)) {
    return [{ kind: "duplicate", fd, to: text === "-" ? -1 : +text }];
  }
  if (fd === 1 && otherwise.length > 0) return otherwise;
  throw new GbError(`'${text}' is not the number of a descriptor`);
}

function redirectionJs(c: Scope, node: Redirection): string {
  if (node.kind === "duplicateNamed") {
    const otherwise = `[${node.otherwise.map((one) => redirectionJs(c, one))}]`;
    return `...${c.call(duplicateNamed, String(node.fd), wordJs(c, node.word), otherwise)}`;
  }
  if (node.kind === "status") return `{kind:"status",store:${storeJs(c, node.target, "Integer")}}`;
  if (node.kind === "store") {
    const { target, fd, append } = node;
    const name = names.shellVariableName(c, target);
    if (name !== undefined) return `${c.host}.outputTo(${JSON.stringify(name)},${fd},${append})`;
    return `{kind:"capture",fd:${fd},store:${storeJs(c, target, "String", append)}}`;
  }
  const fields = Object.entries(node).map(([key, value]) => {
    if (key === "word") return `word:${wordJs(c, value as Word)}`;
    return `${key}:${
      key === "words"
        ? `[${(value as Word[]).map((word) => wordJs(c, word))}]`
        : JSON.stringify(value)
    }`;
  });
  return `{${fields}}`;
}

/** In a child process: the stage, with the variables that it captures set from a list. */
function fragmentJs(c: Scope, run: string, captured: Local[]): string {
  const variables = captured.map((local, i) =>
    `let ${c.declaration(local)};${local.js}=${
      c.call(fromVariant, `list[${i}]`, typeJs(c, local.type))
    };`
  );
  return `(list)=>{${variables.join("")}return ${run}();}`;
}

function blockJs(c: Scope, body: readonly Statement[], span: Span): string {
  const { output } = c;
  const id = output.fragmentCount++;
  const { js, captured } = c.closure(span, [], () => compileBody(c, body, true));
  if (id === c.unit.options.fragment) output.fragment = fragmentJs(c, js, captured);
  const values = captured.map((local) => coerce(c, local, "Variant").js);
  return `run:${js},detach:()=>${c.host}.detach(${c.use(c.unit)},${id},[${values}])`;
}

/** In `a |< b > file` the file gets a's output, since b's is spoken for. */
function withOutputAtHub(join: Fitting): Fitting {
  const { hub } = join;
  const { stage, errors } = join.branches.at(-1)!;
  if (errors || !("redirections" in hub) || !("redirections" in stage)) return join;
  const at = stage.redirections.findIndex((one) =>
    (one.kind === "write" || one.kind === "store") && one.fd === 1
  );
  if (at === -1) return join;
  const source = { ...stage, redirections: stage.redirections.slice(0, at) };
  return {
    ...join,
    hub: { ...hub, redirections: [...hub.redirections, ...stage.redirections.slice(at)] },
    branches: join.branches.with(-1, { stage: source, errors }),
  };
}

function planJs(c: Scope, stage: Stage, span: Span): string {
  if (stage.kind === "pipe") {
    return `{kind:"pipe",stages:[${stage.stages.map((one) => planJs(c, one, span))}]}`;
  }
  if (stage.kind !== "command" && stage.kind !== "block") {
    const fitting = stage.kind === "join" ? withOutputAtHub(stage) : stage;
    const hub = planJs(c, fitting.hub, span);
    const branches = fitting.branches.map(({ stage, errors }) =>
      `{plan:${planJs(c, stage, span)},errors:${errors}}`
    );
    return `{kind:"${stage.kind}",hub:${hub},branches:[${branches}]}`;
  }
  const processes = processesOf(stage);
  if (processes.length === 0) return stageJs(c, stage, span, []);
  const numbers = c.temporary();
  const pipes = processes.map((node, i) => {
    c.known.set(node, { js: `("/dev/fd/"+${numbers}[${i}])`, type: "String" });
    const plan = planJs(c, detachedStage(c, node.body), node);
    return `{kind:"process",fd:${numbers}[${i}],writes:${node.writes},plan:${plan}}`;
  });
  const js = stageJs(c, stage, span, pipes);
  return `(${numbers}=${c.host}.freeDescriptors(${pipes.length}),${js})`;
}

function wordsOf(stage: SimpleStage): Word[] {
  const own = stage.kind === "block"
    ? []
    : [...stage.environment.map(({ value }) => value), ...stage.words];
  return own.concat(
    stage.redirections.flatMap((one) =>
      "word" in one ? [one.word] : "words" in one ? one.words : []
    ),
  );
}

function processesOf(stage: SimpleStage): ExpressionOf<"process">[] {
  return wordsOf(stage).flat()
    .flatMap((part) => part.kind === "value" && part.value.kind === "process" ? [part.value] : []);
}

function stageJs(c: Scope, stage: SimpleStage, span: Span, pipes: string[]): string {
  const work = stage.kind === "block"
    ? `subshell:${stage.subshell},${blockJs(c, stage.body, span)}`
    : commandJs(c, stage);
  const redirections = [...pipes, ...stage.redirections.map((node) => redirectionJs(c, node))];
  return `{kind:"${stage.kind}",${work},redirections:[${redirections}]}`;
}

function commandJs(c: Scope, stage: Command): string {
  const assignedJs = (part: Part) =>
    stage.words.length === 0 && part.kind === "value" && part.value.kind === "output"
      ? c.call(assignedOutput, c.host, groupJs(c, part.value), String(part.quoted))
      : `...${wordJs(c, [part])}`;
  const environment = stage.environment
    .map(({ name, value }) => `{name:"${name}",value:[${value.map(assignedJs)}]}`);
  const unsplit = unsplitOutputs(stage);
  const words = stage.words
    .map((word) =>
      unsplit.includes(word) ? `${c.host}.unsplit(${wordJs(c, word)})` : wordJs(c, word)
    );
  return `environment:[${environment}],words:[${words}],external:${stage.external}`;
}

type LiteralCommand = StatementOf<"pipeline"> & { stage: CommandPlan };

/** A command with nothing to evaluate is its own plan. */
function isLiteral(c: Scope, node: Statement): node is LiteralCommand {
  if (node.kind !== "pipeline" || node.background || node.stage.kind !== "command") return false;
  const { words, environment, redirections } = node.stage;
  return environment.length + redirections.length === 0 && bareText(words[0]) !== "read" &&
    words.every((word) => word.every(({ kind }) => kind !== "value")) && !asCall(c, node);
}

function runLiteral(unit: Unit, node: LiteralCommand, isTopLevel: boolean): number {
  const { host } = unit;
  if (isTopLevel) host.nextBlock();
  const status = host.run({ unit, place: unit.placeOf(node) }, node.stage, node.text);
  if (isTopLevel && bareText(node.stage.words[0] as Word) === "echo") host.echoed();
  return status;
}

/** Literal commands that follow each other are a loop over their trees, which V8 need not read. */
export function compileStatements(c: Scope, body: readonly Statement[]): string {
  const { options, tracksObjects } = c.unit;
  const js: string[] = [];
  for (let start = 0, end = 0; start < body.length; start = end) {
    while (!options.trace && !tracksObjects && end < body.length && isLiteral(c, body[end])) end++;
    js.push(end > start ? literalsJs(c, body.slice(start, end)) : compileStatement(c, body[end++]));
  }
  return js.join("\n");
}

function literalsJs(c: Scope, nodes: readonly Statement[]): string {
  const [first] = nodes.map((node) => c.output.addFrame(c.routine, node));
  const isTopLevel = String(c.routine.name === "" && c.blocks.length === 1);
  const run = c.call(runLiteral, c.use(c.unit), `${c.use(nodes)}[at-${first}]`, isTopLevel);
  return `for(at=${first};at<${first + nodes.length};at++)status=${run};at--;`;
}

/** In Gambas, and in a class, the bare name of a sub is a call, whose errors its caller can catch. */
function asCall(c: Scope, node: StatementOf<"pipeline">): Expression | undefined {
  const { stage, start, end } = node;
  if (stage.kind !== "command" || stage.external || node.background || stage.words.length !== 1) {
    return undefined;
  }
  const name = bareText(stage.words[0]);
  if (!name || stage.redirections.length + stage.environment.length > 0) return undefined;
  const { owner } = c.routine;
  const isOwn = isKind(owner.symbols.get(lowerCase(name)), "sub") || names.isInherited(c, name);
  if (!isOwn || !(owner.declaration || c.unit.program.isGambas)) return undefined;
  return {
    kind: "call",
    callee: { kind: "name", name, start, end },
    args: [],
    spread: false,
    start,
    end,
  };
}

function endsInShell(c: Scope, node: Redirection): boolean {
  if (node.kind !== "write") return "target" in node;
  const name = bareText(node.word);
  return name !== undefined &&
    (isKind(c.unit.module.symbols.get(lowerCase(name)), "sub") || c.unit.host.hasSub(name));
}

/**
 * What to start for code that runs beside the shell. One pipeline needs no child gsh, unless a
 * variable or a sub is a target.
 */
function detachedStage(c: Scope, body: Statement[]): Stage {
  const [only] = body;
  let needsShell = body.length !== 1;
  walk(only, ({ redirections }) => {
    needsShell ||= Array.isArray(redirections) && redirections.some((one) => endsInShell(c, one));
  });
  if (!needsShell && only.kind === "pipeline" && !only.background) return only.stage;
  return { kind: "block", subshell: false, body, redirections: [] };
}

/** After `read row`, a declared `row` or `$row` gets what was read. */
function afterReadJs(c: Scope, span: StatementOf<"pipeline">): string {
  const { stage } = span;
  if (stage.kind !== "command" || bareText(stage.words[0] ?? []) !== "read") return "";
  const words = stage.words.map((word) => bareText(word) ?? "");
  const read = words.filter((_, i) => i > 0 && !/^-\w*[ptnNdu]$/.test(words[i - 1]));
  return read.flatMap((name) =>
    [name, `$${name}`].map((spelling) => {
      const target = /^\w+$/.test(name) && declaredName(c, spelling, span);
      const value: Code = { js: `${c.host}.variable("${name}").get()`, type: "Variant" };
      if (!target) return "";
      // At the end of the input there is no number to give.
      const isText = ["String", "Variant"].includes(compileExpression(c, target).type as string);
      return `if(${isText}||status===0){${assign(c, target, value)};}`;
    })
  ).join("");
}

export function compilePipeline(c: Scope, node: StatementOf<"pipeline">): string {
  const call = asCall(c, node);
  if (call) return `${compileExpression(c, call).js};status=0;`;
  const stage = node.background ? detachedStage(c, [{ ...node, background: false }]) : node.stage;
  const plan = planJs(c, stage, node);
  const args = [siteJs(c, node), plan, JSON.stringify(node.text)];
  if (!node.background && assignsOutput(node.stage)) {
    return `status=${c.call(runAssignment, c.host, ...args)};`;
  }
  if (node.background) return `status=${c.host}.start(${args});`;
  return `status=${c.host}.run(${args});${afterReadJs(c, node)}`;
}

function assignsOutput(stage: Stage): boolean {
  return stage.kind === "command" && stage.words.length === 0 &&
    stage.environment.some(({ value }) =>
      value.some((part) => part.kind === "value" && part.value.kind === "output")
    );
}

/** `NAME=$(command)` has the command's status, which evaluating the plan has just set. */
function runAssignment(host: Host, site: Site, plan: CommandPlan, text: Bytes): number {
  const { status } = host;
  host.status = host.run(site, plan, text) || status;
  for (const part of plan.environment.flatMap(({ value }) => value)) {
    if (part.kind === "value" && part.failure) throw part.failure;
  }
  return host.status;
}

/** `OUT=$(command) || echo $OUT` must have the output even under `set -e`. */
function assignedOutput(host: Host, run: () => number, quoted: boolean): PlanPart {
  let failure: CommandFailure | undefined;
  const output = host.capture(() => {
    try {
      run();
    } catch (error) {
      if (!(error instanceof CommandFailure)) throw error;
      host.status = (failure = error).code;
    }
  });
  return { kind: "value", value: withoutFinalNewlines(output), quoted, failure };
}

function failedStatus(host: Host, thrown: unknown): number {
  if (!(thrown instanceof CommandFailure)) throw thrown;
  return host.status = thrown.code;
}

/** Code whose status is looked at. Under `set -e` a failure still ends it, but nothing more. */
function testedJs(c: Scope, js: string): string {
  return `${c.host}.testing++;try{${js}}catch(e){status=${c.call(failedStatus, c.host, "e")}}` +
    `finally{${c.host}.testing--}`;
}

/** A statement in a chain succeeds, unless it is a call that returns False. */
function linkJs(c: Scope, { statement, negated }: Link, isLast: boolean): string {
  const plain = statement.kind === "evaluate"
    ? `${c.at(statement)}status=(${compileEvaluation(c, statement.value)})===false?1:0;`
    : `status=0;${compileStatement(c, statement)}`;
  const js = isLast && !negated ? plain : testedJs(c, plain);
  return negated ? `${js}${c.host}.status=status=status===0?1:0;` : js;
}

export function compileChain(c: Scope, { links }: StatementOf<"chain">): string {
  return links.map((link, i) => {
    const js = linkJs(c, link, i === links.length - 1);
    return link.operator ? `if(status${link.operator === "&&" ? "===" : "!=="}0){${js}}` : js;
  }).join("");
}

function withoutFinalNewlines(text: Bytes): Bytes {
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  return text.slice(0, end);
}

/** `$(< file)` is the text of the file. */
function asReading([only, more]: readonly Statement[]): Stage | undefined {
  if (more || only?.kind !== "pipeline" || only.stage.kind !== "command") return undefined;
  const { words, redirections } = only.stage;
  if (words.length > 0 || redirections[0]?.kind !== "read") return undefined;
  return { ...only.stage, words: [[{ kind: "bare", text: "cat" }]], external: true };
}

/** A function that runs commands as a group: `$(cd dir; pwd)` leaves the shell as it was. */
function groupJs(c: Scope, { body, start, end }: Span & { body: Statement[] }): string {
  const stage: Stage = asReading(body) ?? { kind: "block", subshell: true, body, redirections: [] };
  const group = { kind: "pipeline", stage, text: "$(...)", background: false, start, end } as const;
  return c.closure(group, [], () => compilePipeline(c, group)).js;
}

export function linesOf(output: Bytes): Bytes[] {
  return output === "" ? [] : output.replace(/\n$/, "").split("\n");
}

export function compileCommandExpression(c: Scope, node: Span & CommandExpression): Code {
  const text = (js: string): Code => ({ js, type: "String" });
  const list = (js: string): Code => ({ js: c.call(stringArray, js), type: arrayClass("String") });
  switch (node.kind) {
    case "status": {
      const { js } = c.closure(node, [], () => testedJs(c, compileBody(c, node.body, true)));
      return { js: `${js}()`, type: "Integer" };
    }
    case "output":
      return text(c.call(withoutFinalNewlines, `${c.host}.capture(${groupJs(c, node)})`));
    case "lines":
      return list(c.call(linesOf, `${c.host}.capture(${groupJs(c, node)})`));
    case "settings":
      return list(c.call(splitSettings, compileAs(c, node.output, "String")));
    case "process":
      return c.fail("<(...) and >(...) must be words of a command", node);
    case "trap": {
      const { js } = c.closure(node, [], () => compileBody(c, node.body, true));
      return text(`${c.host}.trapText(${JSON.stringify(node.text)},${js})`);
    }
    case "arithmetic":
      return compileArithmetic(c, node);
    case "parameter":
      return compileParameter(c, node);
    case "enumeration":
      return list(`${c.host}.enumerate(${compileAs(c, node.text, "String")})`);
    case "runVariable": {
      const args = variantsJs(c, compileArguments(c, node.args));
      return list(`${c.host}.runVariable(${JSON.stringify(node.name)},${args})`);
    }
  }
}

export function compileKill(c: Scope, { value, start, end }: StatementOf<"kill">): string {
  const code = compileExpression(c, value);
  if (code.type === "String") return `${callOperation(c, "Kill", [code], value).js};`;
  const words: Word[] = [[{ kind: "bare", text: "kill" }], [{
    kind: "value",
    value,
    quoted: false,
    braced: true,
  }]];
  const stage: Stage = {
    kind: "command",
    environment: [],
    words,
    external: false,
    redirections: [],
  };
  return compilePipeline(c, {
    kind: "pipeline",
    stage,
    text: "kill",
    background: false,
    start,
    end,
  });
}
