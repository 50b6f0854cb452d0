import { type Bench, median } from "./harness.ts";

const PROOF = 'f19_1 "$E19_0"; alias a19_2; complete -p c19';
const OUTPUT = "1 on\nalias a19_2='echo 2'\ncomplete -o bashdefault -o default -F f19_0 c19\n";
const INDEX = "LICENSE=MIT VER=1 AUTHOR=me SRC=plugin METHOD=local SOURCE=. DESCRIPTION=none";

/** One file of a plugin, and the line that a flat file would have for it. */
type Definition = [file: string, text: string, flat: string];

/** Ten files. `everyFolder` gives three of them to a command, a runner and a key file. */
function definitions(id: number, source: string, everyFolder: boolean): Definition[] {
  const variable = (
    name: string,
  ): Definition => [`environments/${name}`, "on", `export ${name}=on`];
  const alias = (i: number): Definition => {
    return [`aliases/a${id}_${i}`, `echo ${i}`, `alias a${id}_${i}='echo ${i}'`];
  };
  const sub = (i: number): Definition => {
    const body = `echo "${i} $1"`;
    return [`functions/f${id}_${i}`, body, `f${id}_${i}() {\n${body}\n}`];
  };
  const completion = `complete -F f${id}_0 -o bashdefault -o default c${id}`;
  const binding = `[[ -o emacs || -o vi ]] && bind -f ${source}/keybinds/all.rl`;
  return [
    variable(`E${id}_0`),
    ...[0, 1].map(sub),
    ...[0, 1, 2].map(alias),
    [`completions/c${id}`, `f${id}_0`, completion],
    ...everyFolder
      ? [
        [`commands/c${id}`, "echo", `PATH=${source}/commands:$PATH`],
        ["runners/1", `R${id}=1`, `R${id}=1`],
        ["keybinds/all.rl", '"\\C-xa": "a"', binding],
      ] satisfies Definition[]
      : [variable(`E${id}_1`), sub(2), alias(3)],
  ];
}

/** A home folder with that many plugins, and `flat.sh` with the same definitions. */
async function makeHome(bench: Bench, count: number, everyFolder = false): Promise<string> {
  const name = `${count}-${everyFolder}`;
  const home = `${bench.home}/${name}`;
  const flat: string[] = [];
  for (let id = 0; id < count; id++) {
    const root = `${name}/.local/share/baz/plugins/plugin-${id}`;
    const index = `NAME=plugin-${id} ${INDEX}`.split(" ").map((pair) => `export BAZP_${pair}\n`);
    bench.write(`${root}/baz.env`, index.join(""));
    for (const [file, text, line] of definitions(id, `${bench.home}/${root}/plugin`, everyFolder)) {
      bench.write(`${root}/plugin/${file}`, `${text}\n`);
      flat.push(line);
    }
  }
  bench.write(`${name}/flat.sh`, `${flat.join("\n")}\n`);
  await bench.run({ argv: [bench.gsh, "baz", "setup"], env: { HOME: home } });
  return home;
}

function bashWith(home: string, file: string) {
  return {
    argv: ["bash", "--norc", "-c", `source ~/${file}; ${PROOF}`],
    env: { HOME: home, BAZ_LOADER_ENABLED: "true" },
  };
}

const LOADER = ".local/share/baz/loader.sh";

/** The milliseconds that the loader takes by bash's own clock, which leaves out bash's start. */
async function loadingTime(bench: Bench, home: string): Promise<number> {
  const timed = `start=$EPOCHREALTIME; source ~/${LOADER}; echo "$start $EPOCHREALTIME"`;
  const command = { ...bashWith(home, LOADER), argv: ["bash", "--norc", "-c", timed] };
  const [start, end] = (await bench.run(command)).stdout.split(" ").map(Number);
  return (end - start) * 1000;
}

export default async function (bench: Bench): Promise<void> {
  const [few, many] = [await makeHome(bench, 20), await makeHome(bench, 200)];
  const homes = {
    "bash with 20 plugins": few,
    "the same, with all seven folders": await makeHome(bench, 20, true),
  };
  for (const [name, home] of Object.entries(homes)) {
    await bench.compare({
      name,
      gsh: bashWith(home, LOADER),
      peer: { name: "one flat file", ...bashWith(home, "flat.sh") },
      output: OUTPUT,
      target: { within: 2 },
      runs: 200,
    });
  }

  const ratios: number[] = [];
  for (let run = 0; run < 30; run++) {
    ratios.push(await loadingTime(bench, many) / await loadingTime(bench, few));
  }
  bench.report({
    name: "time for each plugin, of 200 against 20",
    value: median(ratios) / 10,
    unit: "× as long",
    atMost: 1.25,
  });

  if (!bench.has("strace")) return;
  const { argv, env } = bashWith(few, LOADER);
  const calls = `${bench.home}/calls`;
  await bench.run({ argv: ["strace", "-f", "-o", calls, "-e", "trace=%process", ...argv], env });
  const value = Deno.readTextFileSync(calls).match(/\b(clone3?|v?fork)\(/g)?.length ?? 0;
  bench.report({ name: "processes that the loader starts", value, unit: "", atMost: 0 });
}
