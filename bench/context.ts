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

const WAKES = 100;

/** Prints the milliseconds from each write to its waiter's waking. */
const WAKING = `gsh -c 'Do :; Sleep 0.03 :; $sent = Now :; Loop Until $enough' &
Dim delays As New Integer[]
While delays.Count < ${WAKES}
  varwait sent
  delays.Add(DateDiff($sent, Now, gb.Millisecond))
Wend
$enough = True
wait
Print delays.Sort()[${WAKES * 0.95}]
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

async function measureWaiting(bench: Bench): Promise<void> {
  await bench.run([bench.gsh, "-c", "$enough = False"]);
  const value = Number((await bench.run([bench.gsh, bench.write("wake.gsh", WAKING)])).stdout);
  bench.report({ name: "varwait wakes, 95 times in 100", value, unit: "ms", atMost: 20 });

  const count = [bench.gsh, bench.write("count.gsh", MILLION_STEPS)];
  const alone = { HOME: `${bench.home}/alone`, XDG_CACHE_HOME: `${bench.home}/.cache` };
  Deno.mkdirSync(alone.HOME);
  const args = ["-c", "varwait enough"];
  await using _waiter = new Deno.Command(bench.gsh, { args, env: bench.env, clearEnv: true })
    .spawn();
  await bench.compare({
    name: "a million Inc $n while a shell waits",
    gsh: count,
    peer: { name: "none waits", argv: count, env: alone },
    target: { within: 1.1 },
  });
}

export default async function (bench: Bench): Promise<void> {
  const printOne = (name: string) =>
    bench.compare({
      name,
      gsh: [bench.gsh, bench.write("one.gsh", "Print $greeting\n")],
      peer: bench.emptyDeno,
      output: "hello\n",
      target: { within: 1.7 },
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

  await measureWaiting(bench);

  if (bench.has("tmux")) {
    const value = await idleMegabytes(bench);
    bench.report({ name: "peak memory of an idle shell", value, unit: "MB", atMost: 80 });
  }

  await bench.run([bench.gsh, "-c", MANY_VARIABLES]);
  await printOne("print one $variable of 100,000");
  await bench.compare({
    name: "lvars with 100,000 variables",
    gsh: ["sh", "-c", "gsh -c lvars | grep -c stored"],
    peer: {
      name: "bash, listing an array",
      argv: [
        "bash",
        "-c",
        `declare -A all; for key in stored{1..100000}; do all[$key]=value; done
        for key in "\${!all[@]}"; do echo "$key \${all[$key]}"; done | sort | grep -c stored`,
      ],
    },
    output: "100000\n",
  });
}
