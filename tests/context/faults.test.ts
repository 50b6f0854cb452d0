// Seeded rounds of accidents under shells that write. GSH_FAULT_ROUNDS sets how many.
import { expect } from "expect";
import fc from "fast-check";
import { Database } from "../../lib/context/database.ts";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, OpenShell, output, RESTORES, sh } from "./support.ts";

const WRITERS = 2;

/** Makes one write of each kind and says so, until `$stop` is set. */
const writer = (k) =>
  `Do
  Dim n As Integer = Val("0" & $done${k}) + 1
  Inc $total${k}
  $log${k} &= n & ","
  $row${k} = [CStr(n), String(3000, Chr(65 + n Mod 26))]
  sharedmem["passing${k}_" & n] = n
  sharedmem.Remove("passing${k}_" & n)
  $done${k} = n
  Print n
  Flush
Loop Until $stop
echo stopped`;

const READ = (k) => `Print $done${k};; $total${k};; $row${k}[0];; Left($row${k}[1]);; $log${k}`;

const signal = (shells, name) => shells.forEach(({ child }) => child.kill(name));
const command = (text) => (box) => sh(box, text);

/** After these, all that was acknowledged must be there. */
const HARMLESS = {
  "kill": (_, shells) => signal(shells, "SIGKILL"),
  "stop and continue": (_, shells) => (signal(shells, "SIGSTOP"), signal(shells, "SIGCONT")),
  "delete the index": command(`rm -f ${CONTEXT}/context.db-shm`),
  "delete the log": command(`rm -f ${CONTEXT}/context.db-wal`),
  "delete the cells": command(`rm ${CONTEXT}/cells.v1`),
  "change modes": command("chmod -R go= .local || :"),
  "remove the cache": command("rm -rf .cache"),
  "break ~/.npmrc": command("rm -rf .npmrc; mkdir .npmrc"),
  "take a backup": (box) => output(box, "dbsave backup.db"),
};

/** After these, all that the copy held must be there, and all that is acknowledged afterwards. */
const REPLACING = {
  "restore by tar": command(RESTORES.tar.restore),
  "restore by cp": command(RESTORES["cp -a"].restore),
  "delete the database": command(`rm ${CONTEXT}/context.db`),
  "delete the folder": command(`rm -r ${CONTEXT}`),
};

const NAMES = Object.keys({ ...HARMLESS, ...REPLACING });
const ROUNDS = Number(Deno.env.get("GSH_FAULT_ROUNDS") ?? NAMES.length);

/** Each accident comes once before any comes again. */
function schedule() {
  const deck = fc.shuffledSubarray(NAMES, { minLength: NAMES.length });
  const names = fc.sample(deck, { seed: 15, numRuns: Math.ceil(ROUNDS / NAMES.length) }).flat();
  return fc.sample(fc.nat(80), { seed: 15, numRuns: ROUNDS }).map((delay, i) => [names[i], delay]);
}

/** Lets the writers run into an accident, and gives the last step that each has acknowledged. */
async function runInto(box, name, delay) {
  const shells = Array.from({ length: WRITERS }, (_, k) => new OpenShell(box, ["-c", writer(k)]));
  try {
    const firsts = await Promise.all(shells.map((shell) => shell.line()));
    const rests = Promise.all(shells.map((shell) => shell.rest()));
    await new Promise((resolve) => setTimeout(resolve, delay));
    await (HARMLESS[name] ?? REPLACING[name])(box, shells);
    // A new shell that came first would know nothing of the counts in deleted cells.
    if (name === "delete the cells") {
      await sh(box, `until [ -s ${CONTEXT}/cells.v1 ]; do sleep 0.02; done`);
    }
    const start = await box.gsh(["-i"], {
      stdin: 'Sleep 0.03 :; $stop = True :; Print "at a "; "prompt"\n',
    });
    expect(start.stdout).toContain("at a prompt");
    expect(start.stderr).not.toMatch(/cannot|damaged/);
    const said = (await rests).map((rest, k) => `${firsts[k]}\n${rest}`);
    for (const shell of name === "kill" ? [] : shells) {
      expect(await shell.end()).toEqual({ status: 0, stderr: "" });
    }
    return said.map((text) => Number(text.match(/^\d+(?=\n)/gm).at(-1)));
  } finally {
    await Promise.all(shells.map((shell) => shell.kill()));
  }
}

Deno.test(`${ROUNDS} accidents lose nothing acknowledged, and the next start gives a prompt`, async () => {
  using box = new Sandbox();
  delete box.env.XDG_CACHE_HOME;
  for (const [round, [name, delay]] of schedule().entries()) {
    const reset = (k) => `$done${k} = Null :; $total${k} = Null :; $log${k} = Null`;
    await output(box, `$stop = Null :; $round = ${round} :; ${reset(0)} :; ${reset(1)}`);
    await sh(box, `${RESTORES.tar.save}; ${RESTORES["cp -a"].save}`);
    await output(box, '$uncopied = "there"');
    try {
      const acknowledged = await runInto(box, name, delay);
      const copied = name in HARMLESS || name.startsWith("restore") ? round : "";
      const uncopied = name in HARMLESS ? "there" : "";
      expect(await output(box, "Print $round;; $uncopied :; $uncopied = Null"))
        .toBe(`${copied} ${uncopied}\n`);
      for (const [k, last] of acknowledged.entries()) {
        // A step that began before the files were replaced is only partly in the new ones.
        if (name in REPLACING) {
          expect(await output(box, `Print $done${k}`)).toMatch(new RegExp(`^(${last})?\n`));
        } else checkWriter(await output(box, READ(k)), last);
      }
      const path = box.path(`${CONTEXT}/context.db`);
      expect(Database.using(path, "immutable=1", (database) => database.isSound())).toBe(true);
    } catch (cause) {
      throw new Error(`round ${round}: ${name}, after ${delay} ms`, { cause });
    }
  }
});

function checkWriter(line, last) {
  const [done, total, number, letter, log] = line.trim().split(" ");
  const entries = log.split(",").slice(0, -1).map(Number);
  for (const count of [done, total, number, entries.length]) expect([0, 1]).toContain(count - last);
  expect(entries).toEqual(entries.map((_, i) => i + 1));
  expect(letter).toBe(String.fromCharCode(65 + number % 26));
}
