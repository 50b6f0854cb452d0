import { type Bench, median } from "./harness.ts";
import { Typist } from "./typist.ts";

const PLUGINS = 10;
const HISTORY = 100_000;
const BLOCKS = 100_000;
const STARTS = 25;

/** How the default prompt ends. */
const PROMPT = " > ";

/** How a drawing ends, and how a suggestion starts. */
const PLAIN = "\x1b[m";
const DIM = "\x1b[0;2m";

function writePlugin(bench: Bench, name: string): string {
  const index = { NAME: name, LICENSE: "MIT", VER: "1", AUTHOR: "bench", SRC: "plugin" };
  const fields = { ...index, METHOD: "local", SOURCE: ".", DESCRIPTION: "A plugin" };
  const files = {
    [`environments/${name.toUpperCase()}_HOME`]: `$HOME/${name}`,
    [`aliases/${name}_list`]: "ls -l",
    [`functions/${name}_up`]: "cd ..",
    [`commands/${name}_tool`]: "#!/bin/sh\necho tool\n",
    "keybinds/all.rl": '"\\C-xp": "pwd"\n',
  };
  for (const [path, text] of Object.entries(files)) bench.write(`${name}/plugin/${path}`, text);
  const lines = Object.entries(fields).map(([key, value]) => `export BAZP_${key}='${value}'\n`);
  return bench.write(`${name}/baz.env`, lines.join("")).replace(/\/baz\.env$/, "");
}

function timeStart(bench: Bench, argv: string[], wanted: string): number {
  const start = performance.now();
  using typist = new Typist(bench, argv);
  typist.time("", wanted);
  return performance.now() - start;
}

/** Types different blocks, which also fills the history for the figures that follow. */
function measureMemory(bench: Bench): void {
  using typist = new Typist(bench, [bench.gsh]);
  typist.time("", PROMPT);
  typist.time(`$maxhistory = ${HISTORY}\r`, PROMPT);
  const sizes: number[] = [];
  for (let i = 1; i <= BLOCKS; i++) {
    typist.time(`? ${i} + 1\r`, PROMPT);
    if (i % 1000 === 0) sizes.push(typist.megabytes);
  }
  // The heap breathes, so the peaks of the first and the last quarter are compared.
  const peak = (quarter: number) => Math.max(...sizes.slice(quarter * 25, quarter * 25 + 25));
  bench.report(
    {
      name: "memory over 100,000 blocks",
      value: peak(3) / peak(0),
      unit: "× as much",
      atMost: 1.1,
    },
    `peaks by quarter: ${[0, 1, 2, 3].map((quarter) => peak(quarter).toFixed(0)).join(", ")} MB`,
  );
}

function measureStart(bench: Bench): void {
  const deno = [...bench.emptyDeno.argv.slice(0, -1), bench.write("ready.js", "console.log('.')")];
  const times = Array.from({ length: STARTS }, () => [
    timeStart(bench, [bench.gsh], PROMPT),
    timeStart(bench, deno, "\n"),
  ]);
  const [ours, theirs] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
  bench.report({
    name: "first prompt, 10 plugins, 100,000 entries",
    value: ours / theirs,
    unit: "× as long",
    atMost: 3,
  }, `${ours.toFixed(1)} ms; empty Deno ${theirs.toFixed(1)} ms`);
}

function measureKeys(bench: Bench): void {
  using typist = new Typist(bench, [bench.gsh]);
  typist.time("", PROMPT);
  const enter = Array.from({ length: 200 }, (_, i) => {
    // A repeated block is not written to the history again.
    typist.timeUntil(`? 1 '${i}`, `'${i}${PLAIN}`);
    return typist.time("\r", PROMPT);
  });
  bench.report({ name: "Enter to the next prompt", value: median(enter), unit: "ms", atMost: 10 });
  bench.report({
    name: "first Up, 100,000 entries",
    value: typist.timeUntil("\x1b[A", "199"),
    unit: "ms",
  });
}

/** A key is drawn once its line has been coloured up to it, and its suggestion is there. */
function measureDrawing(bench: Bench): void {
  using typist = new Typist(bench, [bench.gsh]);
  typist.time("", PROMPT);
  const line = `${'true "a $b" | true -c; Print Len("x") + 1 :; '.repeat(11)}true `;
  const letters = [..."abcdefghijklmnopqrstuvwxyz".repeat(4)];
  typist.time(`${line}${letters.join("")}!\r`, PROMPT);
  const report = (name: string, times: number[]) =>
    bench.report(
      { name, value: median(times), unit: "ms", atMost: 5 },
      `slowest ${Math.max(...times).toFixed(1)} ms`,
    );

  typist.timeUntil(line, `!${PLAIN}`);
  const suggested = letters.map((letter) => typist.timeUntil(letter, `!${PLAIN}`));
  report("a key on 500 characters, 100,000 entries", suggested);

  // No entry starts with this line, so each shorter one starts a search of them all.
  typist.time("\x03", PROMPT);
  typist.timeUntil(`${line}_${letters.join("")}`, `z${PLAIN}`);
  const unknown = letters.toReversed().slice(1)
    .map((last) => typist.timeUntil("\x7f", `${last}${PLAIN}`));
  report("the same, while the history is searched", unknown);

  const searches = Array.from({ length: 9 }, (_, i) => {
    typist.time("\x03", PROMPT);
    return typist.timeUntil(`? ${1001 + i} `, DIM);
  });
  const name = "suggestion from the oldest of 100,000 entries";
  bench.report({ name, value: median(searches), unit: "ms" });
}

/** Each prints 42 once it is under way. */
const ENDLESS = {
  "a loop": "Print 6 * 7 :; Do :; Loop",
  "a Sleep": "Print 6 * 7 :; Sleep 100",
  "a command": "sh -c 'echo $((6 * 7)); exec sleep 100'",
  "a pipeline with subs": "spin | filter | cat",
};

function measureInterrupts(bench: Bench): void {
  using typist = new Typist(bench, [bench.gsh]);
  typist.time("", PROMPT);
  typist.time("Sub spin() :; Print 6 * 7 :; Flush :; Do :; Loop :; End\r", PROMPT);
  for (const [name, line] of Object.entries(ENDLESS)) {
    const times = Array.from({ length: 9 }, () => {
      typist.time(`${line}\r`, "42\r\n");
      return typist.time("\x03", PROMPT);
    });
    bench.report({ name: `Ctrl-C in ${name}`, value: median(times), unit: "ms", atMost: 100 });
  }
}

export default async function (bench: Bench): Promise<void> {
  const plugins = Array.from({ length: PLUGINS }, (_, i) => writePlugin(bench, `plugin${i}`));
  await bench.run([bench.gsh, "baz", "install", "--yes", "local", ...plugins]);
  measureMemory(bench);
  measureStart(bench);
  measureKeys(bench);
  measureDrawing(bench);
  measureInterrupts(bench);
}
