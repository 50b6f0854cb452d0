// Command lines become plans for the executor, with their expressions evaluated in place.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import { fromVariant } from "../runtime/convert.ts";
import type { Part as PlanPart, Plan } from "../runtime/plan.ts";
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
import { binary } from "./operators.ts";
import type { Local, Scope } from "./scope.ts";
import { compileBody, compileStatement } from "./statements.ts";
import { isKind } from "./symbols.ts";
import { arrayClass, stringArray } from "../library/arrays/array.ts";
import { compileArguments, variantsJs } from "./calls.ts";

type Fitting = Extract<Stage, { hub: Stage }>;

export function siteJs(c: Scope, span: Span): string {
  return c.use({ unit: c.unit, place: c.unit.placeOf(span) } satisfies Site);
}

function variablePart(variable: ShellVariable, name: Bytes, quoted: boolean): PlanPart {
  const value = variable.get();
  return {
    kind: "value",
    value,
    quoted,
    unset: value === null && !variable.exists() ? name : undefined,
  };
}

function partJs(c: Scope, part: Part): string {
  if (part.kind !== "value") return JSON.stringify(part);
  const name = names.shellVariableName(c, part.value);
  if (name !== undefined) {
    return c.call(
      variablePart,
      names.shellVariableJs(c, name),
      JSON.stringify(name),
      String(part.quoted),
    );
  }
  return `{kind:"value",value:${compileAs(c, part.value, "Variant")},quoted:${part.quoted}}`;
}

function wordJs(c: Scope, word: Word): string {
  return `[${word.map((part) => partJs(c, part))}]`;
}

function storeJs(c: Scope, target: Expression, type: "String" | "Integer", append = false): string {
  return c.closure(target, [["value", type]], (value) => {
    const stored = append ? binary(c, "&", compileExpression(c, target), value, target) : value;
    return `${assign(c, target, stored)};`;
  }).js;
}

function redirectionJs(c: Scope, node: Redirection): string {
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
  const work = stage.kind === "block"
    ? `subshell:${stage.subshell},${blockJs(c, stage.body, span)}`
    : [
      `environment:[${
        stage.environment.map(({ name, value }) => `{name:"${name}",value:${wordJs(c, value)}}`)
      }]`,
      `words:[${stage.words.map((word) => wordJs(c, word))}]`,
      `external:${stage.external}`,
    ].join();
  return `{kind:"${stage.kind}",${work},redirections:[${
    stage.redirections.map((node) => redirectionJs(c, node))
  }]}`;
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

/** A job with a variable or a sub as a target runs whole in a child, which may outlive this shell. */
function backgroundStage(c: Scope, node: StatementOf<"pipeline">): Stage {
  let needsShell = false;
  walk(node.stage, ({ redirections }) => {
    needsShell ||= Array.isArray(redirections) && redirections.some((one) => endsInShell(c, one));
  });
  if (!needsShell) return node.stage;
  return {
    kind: "block",
    subshell: false,
    body: [{ ...node, background: false }],
    redirections: [],
  };
}

export function compilePipeline(c: Scope, node: StatementOf<"pipeline">): string {
  const call = asCall(c, node);
  if (call) return `${compileExpression(c, call).js};status=0;`;
  const plan = planJs(c, node.background ? backgroundStage(c, node) : node.stage, node);
  const args = [siteJs(c, node), plan, JSON.stringify(node.text)];
  if (!node.background && assignsOutput(node.stage)) {
    return `status=${c.call(runAssignment, c.host, ...args)};`;
  }
  return `status=${c.host}.${node.background ? "start" : "run"}(${args});`;
}

function assignsOutput(stage: Stage): boolean {
  return stage.kind === "command" && stage.words.length === 0 &&
    stage.environment.some(({ value }) =>
      value.some((part) => part.kind === "value" && part.value.kind === "output")
    );
}

/** `NAME=$(command)` has the command's status, which evaluating the plan has just set. */
function runAssignment(host: Host, site: Site, plan: Plan, text: Bytes): number {
  const { status } = host;
  return host.status = host.run(site, plan, text) || status;
}

/** A statement in a chain succeeds, unless it is a call that returns False. */
function linkJs(c: Scope, { statement, negated }: Link): string {
  const js = statement.kind === "evaluate"
    ? `${c.at(statement)}status=(${compileEvaluation(c, statement.value)})===false?1:0;`
    : `status=0;${compileStatement(c, statement)}`;
  return negated ? `${js}${c.host}.status=status=status===0?1:0;` : js;
}

export function compileChain(c: Scope, { links }: StatementOf<"chain">): string {
  return links.map((link) => {
    const js = linkJs(c, link);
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

export function compileSubstitution(c: Scope, node: ExpressionOf<"output" | "status">): Code {
  const { body, start, end } = node;
  if (node.kind === "status") {
    return { js: `${c.closure(node, [], () => compileBody(c, body, true)).js}()`, type: "Integer" };
  }
  // As in bash, `$(cd dir; pwd)` and `$(exit 1)` leave the shell as it was.
  const stage: Stage = asReading(body) ?? { kind: "block", subshell: true, body, redirections: [] };
  const group: Statement = {
    kind: "pipeline",
    stage,
    text: "$(...)",
    background: false,
    start,
    end,
  };
  const { js } = c.closure(node, [], () => compilePipeline(c, group));
  return { js: c.call(withoutFinalNewlines, `${c.host}.capture(${js})`), type: "String" };
}

export function compileCommandExpression(c: Scope, node: Span & CommandExpression): Code {
  const lines = (js: string) => ({ js: c.call(stringArray, js), type: arrayClass("String") });
  switch (node.kind) {
    case "output":
    case "status":
      return compileSubstitution(c, node);
    case "enumeration":
      return lines(`${c.host}.enumerate(${compileAs(c, node.text, "String")})`);
    case "runVariable": {
      const args = variantsJs(c, compileArguments(c, node.args));
      return lines(`${c.host}.runVariable(${JSON.stringify(node.name)},${args})`);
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
