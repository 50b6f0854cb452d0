// Command lines become plans for the executor, with their expressions evaluated in place.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { ShellVariable } from "../runtime/callable.ts";
import { fromVariant } from "../runtime/convert.ts";
import type { Part as PlanPart } from "../runtime/plan.ts";
import type { Span } from "../syntax/source.ts";
import type {
  Expression,
  ExpressionOf,
  Link,
  Part,
  Redirection,
  Stage,
  Statement,
  StatementOf,
  Word,
} from "../syntax/tree.ts";
import { walk } from "../syntax/tree.ts";
import { bareText } from "../syntax/words.ts";
import { assign, compileEvaluation } from "./assignments.ts";
import type { Code } from "./code.ts";
import { coerce, typeJs } from "./conversions.ts";
import { compileAs, compileExpression } from "./expressions.ts";
import { callOperation } from "./functions.ts";
import type { Site } from "./host.ts";
import * as names from "./names.ts";
import { binary } from "./operators.ts";
import type { Local, Scope } from "./scope.ts";
import { compileBody, compileStatement } from "./statements.ts";
import { isKind } from "./symbols.ts";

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

function planJs(c: Scope, stage: Stage, span: Span): string {
  if (stage.kind === "pipe") {
    return `{kind:"pipe",stages:[${stage.stages.map((one) => planJs(c, one, span))}]}`;
  }
  if (stage.kind !== "command" && stage.kind !== "block") {
    const hub = planJs(c, stage.hub, span);
    const branches = stage.branches.map(({ stage, errors }) =>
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

/** A job that stores into a variable runs whole in a child, which may outlive this shell. */
function backgroundStage(node: StatementOf<"pipeline">): Stage {
  let stores = false;
  walk(
    node.stage,
    (found) => stores ||= "target" in found && (found.kind === "store" || found.kind === "status"),
  );
  if (!stores) return node.stage;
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
  const plan = planJs(c, node.background ? backgroundStage(node) : node.stage, node);
  const args = [siteJs(c, node), plan, JSON.stringify(node.text)];
  return `status=${c.host}.${node.background ? "start" : "run"}(${args});`;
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

export function compileSubstitution(c: Scope, node: ExpressionOf<"output" | "status">): Code {
  const { body, start, end } = node;
  if (node.kind === "status") {
    return { js: `${c.closure(node, [], () => compileBody(c, body, true)).js}()`, type: "Integer" };
  }
  // As in bash, `$(cd dir; pwd)` and `$(exit 1)` leave the shell as it was.
  const stage: Stage = { kind: "block", subshell: true, body, redirections: [] };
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
