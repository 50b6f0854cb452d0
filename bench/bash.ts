// bash inside gsh: what a call costs, and a prompt with real tools.
import { join } from "node:path";
import { type Bench, median } from "./harness.ts";
import { Typist } from "./typist.ts";

const CALLS = 100;
const PROMPTS = 60;
const STARSHIP = join(import.meta.dirname!, "../dist/tools/bin/starship");

/** About 200 KB, in functions of the size and kind of nvm's. */
function library(): string {
  const branch = (i: number) =>
    `  case "\${1-}" in\n    v${i}.*) local NAME="\${2:-default}"; [ -n "$NAME" ] || return 3 ;;\n` +
    `    *) command printf '%s\\n' "$(echo "\${1#v}" | command sed 's/\\./ /g')" >&2 ;;\n  esac\n`;
  const body = Array.from({ length: 10 }, (_, i) => branch(i)).join("");
  return Array.from({ length: 110 }, (_, i) => `tool_${i}() {\n${body}}\n`).join("");
}

/** The milliseconds that each of many commands takes in gsh, without gsh's start. */
async function eachTakes(bench: Bench, setUp: string, command: string): Promise<number> {
  const code = `${setUp}\nDim start As Float = Timer
    For i As Integer = 1 To ${CALLS} :; ${command} :; Next
    Print (Timer - start) * 1000 / ${CALLS}`;
  return Number((await bench.run([bench.gsh, "-c", code])).stdout);
}

async function measureCall(
  bench: Bench,
  name: string,
  setUp: string,
  atMost: number,
): Promise<void> {
  const [ours, bare]: number[][] = [[], []];
  for (let round = 0; round < 3; round++) {
    ours.push(await eachTakes(bench, `${setUp}\nnothing() { :; }`, "nothing"));
    bare.push(await eachTakes(bench, "", "bash -c :"));
  }
  const detail = `${median(ours).toFixed(1)} ms; bash -c : ${median(bare).toFixed(1)} ms`;
  bench.report({ name, value: median(ours) - median(bare), unit: "ms more", atMost }, detail);
}

function measurePrompt(bench: Bench): void {
  if (!bench.has("direnv") || !bench.has(STARSHIP)) return;
  const lines = `eval "$(direnv hook bash)"\neval "$(${STARSHIP} init bash)"\n`;
  bench.write(".gshrc", lines);
  bench.write(".bashrc", lines);
  // starship's own modules, with an ending that can be waited for.
  bench.write(".config/starship.toml", 'format = "${all}ready> "\n');
  using gsh = new Typist(bench, [bench.gsh]);
  using bash = new Typist(bench, ["bash"]);
  const times: number[][] = [[], []];
  for (const typist of [gsh, bash]) typist.time("", "ready> ");
  for (let i = 0; i < PROMPTS; i++) {
    for (const [side, typist] of [gsh, bash].entries()) {
      typist.timeUntil("true", "e");
      times[side].push(typist.time("\r", "ready> "));
    }
  }
  const [ours, theirs] = times.map(median);
  bench.report(
    {
      name: "Enter to prompt, with direnv and starship",
      value: ours / theirs,
      unit: "× as long",
      atMost: 1.5,
    },
    `${ours.toFixed(1)} ms; bash ${theirs.toFixed(1)} ms`,
  );
}

export default async function (bench: Bench): Promise<void> {
  await measureCall(bench, "a call of a bash function", "", 10);
  const setUp = `source ${bench.write("library.sh", library())}`;
  await measureCall(bench, "the same with 200 KB of functions", setUp, 40);
  measurePrompt(bench);
}
