// `zx --repl`.
import process from "node:process";
import type { REPLEval } from "node:repl";
import { loadZx } from "../../bash/zx.ts";

const AsyncFunction = (async () => {}).constructor;

/** Deno's `node:repl` has no top-level `await`. What such a line declares becomes global. */
function withAwait(code: string): (() => Promise<unknown>) | undefined {
  if (!/\bawait\b/.test(code)) return undefined;
  const assigning = code.replace(/^\s*(const|let|var)\b/, "").replace(/[;\s]+$/, "");
  const result = assigning === code.replace(/[;\s]+$/, "") ? "return " : "";
  for (const body of [`${result}(${assigning}\n)`, code]) {
    try {
      return AsyncFunction(body);
    } catch {
      // It may be statements, or not finished.
    }
  }
  return undefined;
}

export function startRepl(): void {
  const { chalk, os, ProcessOutput } = loadZx();
  const { inspect } = process.getBuiltinModule("node:util");
  const colors = process.stdout.isTTY;
  const repl = process.getBuiltinModule("node:repl").start({
    prompt: chalk.greenBright.bold("❯ "),
    useGlobal: true,
    preview: false,
    writer: (value) =>
      value instanceof ProcessOutput ? String(value).trimEnd() : inspect(value, { colors }),
  });
  const plain = repl.eval;
  const evaluate: REPLEval = (code, context, file, done) => {
    const run = withAwait(code);
    if (run) run().then((value) => done(null, value), (error) => done(error, undefined));
    else plain.call(repl, code, context, file, done);
  };
  Object.assign(repl, { eval: evaluate });
  repl.setupHistory(process.env.ZX_REPL_HISTORY ?? `${os.homedir()}/.zx_repl_history`, () => {});
}
