import { type Bench, median } from "./harness.ts";

const PROOF = 'f0_0 "$E0_0"; alias a0_0';
const OUTPUT = "0 value-0\nalias a0_0='echo 0'\n";

/** One file of a plugin, and the line that a flat file would have for it. */
type Definition = [file: string, text: string, flat: string];

function definitions(plugin: number): Definition[] {
  const several = (count: number, make: (id: string, i: number) => Definition) =>
    Array.from({ length: count }, (_, i) => make(`${plugin}_${i}`, i));
  return [
    ...several(2, (id, i) => [`environments/E${id}`, `value-${i}`, `export E${id}=value-${i}`]),
    ...several(
      3,
      (id, i) => [`functions/f${id}`, `echo "${i} $1"`, `f${id}() {\necho "${i} $1"\n}`],
    ),
    ...several(4, (id, i) => [`aliases/a${id}`, `echo ${i}`, `alias a${id}='echo ${i}'`]),
    ...several(
      1,
      (
        id,
      ) => [`completions/c${id}`, `f${id}`, `complete -F f${id} -o bashdefault -o default c${id}`],
    ),
  ];
}

/** A home folder with that many plugins of ten files, and `flat.sh` with the same definitions. */
async function makeHome(bench: Bench, count: number): Promise<string> {
  const home = `${bench.home}/${count}`;
  const flat: string[] = [];
  for (let plugin = 0; plugin < count; plugin++) {
    const root = `${count}/.local/share/baz/plugins/plugin-${plugin}`;
    const index =
      `NAME=plugin-${plugin} LICENSE=MIT VER=1 AUTHOR=me SRC=plugin METHOD=local SOURCE=. DESCRIPTION=none`;
    bench.write(
      `${root}/baz.env`,
      index.split(" ").map((pair) => `export BAZP_${pair}\n`).join(""),
    );
    for (const [file, text, line] of definitions(plugin)) {
      bench.write(`${root}/plugin/${file}`, `${text}\n`);
      flat.push(line);
    }
  }
  bench.write(`${count}/flat.sh`, `${flat.join("\n")}\n`);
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
  await bench.compare({
    name: "bash with 20 plugins",
    gsh: bashWith(few, LOADER),
    peer: { name: "one flat file", ...bashWith(few, "flat.sh") },
    output: OUTPUT,
    target: { within: 2 },
    runs: 200,
  });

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
