// `time PIPELINE`, which has to be the shell's own in order to cover subs and whole pipelines.
import { libc } from "../os/libc.ts";
import { printError } from "../library/files/standard.ts";
import { type Plan, type Word } from "../runtime/plan.ts";
import type { Bytes } from "../os/bytes.ts";

const usage = libc({ getrusage: { parameters: ["i32", "buffer"], result: "i32" } });

const RUSAGE = { self: 0, children: -1, words: 18 } as const;

/** What follows a leading `time`. With an option, the line is left to the program of that name. */
export function withoutTime(plan: Plan): Plan | undefined {
  switch (plan.kind) {
    case "block":
      return undefined;
    case "command": {
      const [first, second] = plan.words;
      const isTimed = second && bareText(first) === "time" && !plan.external &&
        !bareText(second).startsWith("-");
      return isTimed ? { ...plan, words: plan.words.slice(1) } : undefined;
    }
    case "pipe": {
      const head = withoutTime(plan.stages[0]);
      return head && { ...plan, stages: plan.stages.with(0, head) };
    }
    default: {
      const hub = withoutTime(plan.hub);
      return hub && { ...plan, hub };
    }
  }
}

function bareText(word: Word): Bytes {
  return word.length === 1 && word[0].kind === "bare" ? word[0].text : "";
}

/** Runs `body`, and reports its times on standard error. */
export function timed(body: () => number): number {
  const before = clocks();
  const status = body();
  const lines = Object.entries(clocks()).map(([name, seconds]) => {
    const taken = Math.round((seconds - before[name]) * 1000) / 1000;
    return `${name}\t${Math.floor(taken / 60)}m${(taken % 60).toFixed(3)}s\n`;
  });
  printError(`\n${lines.join("")}`);
  return status;
}

/** In seconds, for the shell and the children that have ended. */
function clocks(): Record<string, number> {
  const times = { real: performance.now() / 1000, user: 0, sys: 0 };
  const fields = new BigInt64Array(RUSAGE.words);
  for (const who of [RUSAGE.self, RUSAGE.children]) {
    usage().getrusage(who, fields);
    times.user += Number(fields[0]) + Number(fields[1]) / 1e6;
    times.sys += Number(fields[2]) + Number(fields[3]) / 1e6;
  }
  return times;
}
