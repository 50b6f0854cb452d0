import type { Bench } from "./harness.ts";

const MILLION_STEPS = `$n = 0
For i As Integer = 1 To 1000000
  Inc $n
Next
Print $n
`;

const MANY_VARIABLES = `For i As Integer = 1 To 100000
  sharedmem["stored" & i] = "value " & i
Next
`;

/** An interactive shell at its prompt, under tmux. The kernel keeps the peak as VmHWM. */
async function idleMegabytes(bench: Bench): Promise<number> {
  const tmux = async (...args: string[]) =>
    (await bench.run(["tmux", "-S", `${bench.home}/tmux`, ...args])).stdout;
  await tmux("new-session", "-d", "gsh", "-i");
  try {
    await tmux("send-keys", 'Print "ready "; $$', "Enter");
    for (let tries = 0; tries < 200; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 250));
      const pid = /^ready (\d+)/m.exec(await tmux("capture-pane", "-p"))?.[1];
      if (!pid) continue;
      return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]) / 1024;
    }
    throw new Error("the shell did not come to its prompt");
  } finally {
    await tmux("kill-server");
  }
}

export default async function (bench: Bench): Promise<void> {
  const printOne = (name: string) =>
    bench.compare({
      name,
      gsh: [bench.gsh, bench.write("one.gsh", "Print $greeting\n")],
      peer: bench.emptyDeno,
      output: "hello\n",
      target: { within: 1.5 },
    });

  await bench.run([bench.gsh, "-c", '$greeting = "hello"']);
  await printOne("print one $variable");

  await bench.compare({
    name: "a million Inc $n",
    gsh: [bench.gsh, bench.write("count.gsh", MILLION_STEPS)],
    peer: {
      name: "bash ((++n))",
      argv: ["bash", "-c", "n=0; for ((i = 0; i < 1000000; i++)); do ((++n)); done; echo $n"],
    },
    output: "1000000\n",
    target: { faster: 5 },
  });

  if (bench.has("tmux")) {
    const value = await idleMegabytes(bench);
    bench.report({ name: "peak memory of an idle shell", value, unit: "MB", atMost: 80 });
  }

  await bench.run([bench.gsh, "-c", MANY_VARIABLES]);
  await printOne("print one $variable of 100,000");
}
