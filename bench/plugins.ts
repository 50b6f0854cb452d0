import type { Bench } from "./harness.ts";

const ENABLED = 50;
const CALLS = 2000;

function source(name: string): string {
  return `import { BasePlugin } from "gsh";
export class XYZPlugin extends BasePlugin {
  NAME = "${name}"; NAMESPACE = "misc"; AUTHOR = "Ada"; VERSION = "1";
  BRIEF_DESCRIPTION = "Adds"; FULL_DESCRIPTION = "Adds one.";
  override prepare() { this.public.next = (n: number | string) => Number(n) + 1; }
}`;
}

export default async function (bench: Bench): Promise<void> {
  const names = Array.from({ length: ENABLED }, (_, i) => `p${i}`);
  for (const name of names) bench.write(`vars/plugins/misc/${name}/main.ts`, source(name));
  await bench.run([bench.gsh, "plugin", "enable", ...names.map((name) => `:misc:${name}`)]);

  // The second home shares the first one's unpacked runtime and compiled code.
  const bare = { HOME: `${bench.home}/bare`, XDG_CACHE_HOME: `${bench.home}/.cache` };
  Deno.mkdirSync(bare.HOME);
  const printOne = [bench.gsh, "-c", "print 1"];
  await bench.compare({
    name: `print 1 with ${ENABLED} plugins enabled`,
    gsh: printOne,
    peer: { name: "gsh with none", argv: printOne, env: bare },
    output: "1\n",
    target: { within: 1.05 },
  });

  await bench.run([bench.gsh, "-c", "Sub twice(n As Integer)\nPrint 2 * n\nEnd"]);
  await bench.run([bench.gsh, "expose", "twice", ":misc:p0:next"]);
  const exposed = [["an exposed sub", "twice 1", 2.5], ["a plugin's method", "next 1", 4]] as const;
  for (const [name, call, within] of exposed) {
    await bench.compare({
      name: `from bash, ${name}`,
      gsh: {
        argv: ["bash", "--norc", "-c", `source ~/.local/share/baz/loader.sh; ${call}`],
        env: { BAZ_LOADER_ENABLED: "true" },
      },
      peer: bench.emptyDeno,
      output: "2\n",
      target: { within },
    });
  }

  await bench.compare({
    name: "load a plugin and call it once",
    gsh: [bench.gsh, "-c", ":misc:p0:next 0"],
    peer: bench.emptyDeno,
    output: "1\n",
  });

  const loop = `Dim p As Object = pm.load(":misc:p0")\nDim n As Integer
For i As Integer = 1 To ${CALLS}\nn = p.next(n)\nNext\nPrint n`;
  const forks = `n=0; for ((i = 0; i < ${CALLS}; i++)); do n=$(echo $((n + 1))); done; echo $n`;
  await bench.compare({
    name: `call a method ${CALLS} times`,
    gsh: [bench.gsh, "-c", loop],
    peer: { name: "bash's $(…)", argv: ["bash", "-c", forks] },
    output: `${CALLS}\n`,
  });
}
