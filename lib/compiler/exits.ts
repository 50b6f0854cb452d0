// `Return`, `Break`, `Continue` and `Goto` out of a block that is piped or redirected. Such a block
// is a function of its own, so it notes the jump and ends, and the jump is made after the pipeline.
import type { Stage } from "../syntax/command_tree.ts";
import type { Statement, StatementOf } from "../syntax/tree.ts";
import { compilePipeline } from "./commands.ts";
import { compileAs } from "./expressions.ts";
import type { Local, Scope } from "./scope.ts";
import { compileStatement } from "./statements.ts";

export interface Exits {
  /** Which of the jumps to make, counting from 1. */
  readonly chosen: Local;
  readonly jumps: Statement[];
}

function hasSubshell(stage: Stage): boolean {
  if (stage.kind === "pipe") return stage.stages.some(hasSubshell);
  return stage.kind === "block" && stage.subshell;
}

export function compileWithExits(c: Scope, node: StatementOf<"pipeline">): string {
  const { frame } = c;
  if (node.background || hasSubshell(node.stage)) return compilePipeline(c, node);
  const { chosen, jumps } = frame.exits = { chosen: c.hidden("exit", "Integer"), jumps: [] };
  const js = compilePipeline(c, node);
  frame.exits = undefined;
  if (jumps.length === 0) return js;
  frame.hoisted.push(chosen);
  const made = jumps.map((jump, i) => `if(${chosen.js}===${i + 1}){${compileStatement(c, jump)}}`);
  return `${chosen.js}=0;${js}${made.join("")}`;
}

function staysInside({ frame }: Scope, node: Statement): boolean {
  if (node.kind === "return") return frame.machines[0]?.subroutine !== undefined;
  if (node.kind !== "goto") return frame.loops.length > 0;
  const [{ name }] = node.labels;
  return frame.machines.some(({ labels }) => labels.has(name.toLowerCase())) || !!node.selector;
}

/** The code for a jump that leaves such a block, if this is one. */
export function compileExit(c: Scope, node: Statement): string | undefined {
  const outer = c.frame.parent;
  if (!outer?.exits || staysInside(c, node)) return undefined;
  const { chosen, jumps } = outer.exits;
  let [jump, kept] = [node, ""];
  if (node.kind === "return" && node.value) {
    const { returns = "Integer" } = c.routine;
    const result = {
      ...c.hidden("result", returns === "Void" ? "Variant" : returns),
      frame: outer,
    };
    outer.hoisted.push(result);
    kept = `${c.reach(result).js}=${compileAs(c, node.value, result.type)};`;
    const value = { ...node.value };
    c.known.set(value, result);
    jump = { ...node, value };
  }
  return `${kept}${c.reach(chosen).js}=${jumps.push(jump)};return status;`;
}
