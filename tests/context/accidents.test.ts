// What other programs do to the context's files while shells have them open.
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, OpenShell, output, RESTORES, sh } from "./support.ts";

const FILL = '$n = 1 :; Inc $n :; $text = "saved" :; $text &= "!"';
const SHOW = "Print $n;; $text;; $later";

/** More variables than the copy has cells for. */
const CHANGE = `Inc $n :; $text = "changed" :; $later = 1
For i As Integer = 1 To 100 :; sharedmem["v" & i] = i :; Next`;

for (const [tool, { save, restore }] of Object.entries(RESTORES)) {
  for (const state of ["at rest", "in use"]) {
    Deno.test(`a copy of a context ${state} is restored by ${tool} under an open shell`, async () => {
      using box = new Sandbox();
      if (state === "at rest") await output(box, FILL), await sh(box, save);
      await using open = new OpenShell(box);
      if (state === "in use") await open.type(FILL), await sh(box, save);
      // Either the open shell or a new one is the first to meet the copy.
      for (const isOpenFirst of [true, false]) {
        await open.type(CHANGE);
        await sh(box, restore);
        if (isOpenFirst) expect(await open.type(SHOW)).toEqual(["2 saved! "]);
        expect(await output(box, SHOW)).toBe("2 saved! \n");
        expect(await open.type("Inc $v100 :; Inc $n :; Print $v100")).toEqual(["1"]);
        expect(await output(box, "Print $n;; $v100")).toBe("3 1\n");
      }
      await open.type(CHANGE);
      await sh(box, restore);
      expect(await open.end()).toEqual({ status: 0, stderr: "" });
      expect(await output(box, SHOW)).toBe("2 saved! \n");
    });
  }
}

Deno.test("a restore over the log of a killed shell holds, and what it replaced is a backup", async () => {
  using box = new Sandbox();
  await output(box, FILL);
  await sh(box, RESTORES.tar.save);
  await box.code(`${CHANGE}\nkill -9 $$`);
  await sh(box, RESTORES.tar.restore);
  expect(await output(box, SHOW)).toBe("2 saved! \n");
  expect((await box.code("dbload :; Print $text")).stdout).toBe("changed\n");
});

Deno.test("a backup that is copied over the database alone holds too", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  await open.type(`${FILL} :; dbsave copy\n${CHANGE}`);
  await sh(box, `cp copy ${CONTEXT}/context.db`);
  expect(await output(box, SHOW)).toBe("2 saved! \n");
  expect(await open.type(SHOW)).toEqual(["2 saved! "]);
});

const HARMLESS = {
  "the index is deleted": `rm ${CONTEXT}/context.db-shm`,
  "the index is emptied": `: > ${CONTEXT}/context.db-shm`,
  "the log is deleted": `rm ${CONTEXT}/context.db-wal`,
  "the modes are changed": "chmod -R go-rwx .local",
  "hard links are made": "rm -rf links; cp -al .local links",
  "the folder moves to another disk": "cp -a .local new; rm -r .local; mv new .local",
  "another program folds the log": `sqlite3 ${CONTEXT}/context.db 'PRAGMA wal_checkpoint'`,
};

for (const [accident, command] of Object.entries(HARMLESS)) {
  Deno.test(`nothing is lost when ${accident}`, async () => {
    using box = new Sandbox();
    await using open = new OpenShell(box);
    await open.type(FILL);
    await sh(box, command);
    await output(box, '$later = "other" :; Inc $n');
    await open.type('Inc $n :; $later &= String(100, "+") :; $text = "again"');
    await sh(box, command);
    await open.type("Inc $n");
    const expected = `5 again other${"+".repeat(100)}`;
    expect(await output(box, SHOW)).toBe(`${expected}\n`);
    expect(await open.type(SHOW)).toEqual([expected]);
  });
}

Deno.test("an open shell writes back cells that were deleted, with its counts", async () => {
  using box = new Sandbox();
  await using open = new OpenShell(box);
  await open.type(`${FILL}\nrm ${CONTEXT}/cells.v1\nInc $n`);
  expect(await output(box, SHOW)).toBe("3 saved! \n");
});

for (const gone of [CONTEXT, `${CONTEXT}/context.db`]) {
  Deno.test(`loops that never wait join the new context after ${gone} is deleted`, async () => {
    using box = new Sandbox();
    const loop = (body) => new OpenShell(box, ["-c", `${FILL} :; echo ready\n${body}\necho done`]);
    await using reader = loop("While Not $stop :; Wend");
    expect(await reader.line()).toBe("ready");
    await using counter = loop("While Not $stop :; Inc $n :; Wend");
    expect(await counter.line()).toBe("ready");
    await sh(box, `rm -r ${gone}`);
    await output(box, "While Not $n :; Sleep 0.01 :; Wend :; $stop = IsNull($text)");
    expect([await reader.line(), await counter.line()]).toEqual(["done", "done"]);
  });
}

Deno.test("a counting loop outlives the truncation of the files that it maps", async () => {
  using box = new Sandbox();
  await output(box, FILL);
  await sh(box, RESTORES["cp -a"].save);
  const code = `${CHANGE}\necho ready\nWhile Not $stop :; Inc $v100 :; Wend\nPrint $text`;
  await using counter = new OpenShell(box, ["-c", code]);
  expect(await counter.line()).toBe("ready");
  await sh(box, `: > ${CONTEXT}/cells.v1; sleep 0.05; ${RESTORES["cp -a"].restore}`);
  await output(box, "$stop = True");
  expect(await counter.line()).toBe("saved!");
});

Deno.test("Ctrl-Z never stops a shell while it holds the write lock", async () => {
  using box = new Sandbox();
  box.write(
    "write.gsh",
    '$text = ""\necho ready\nDo\n  $text = String(200000, Chr(Rand(65, 90)))\nLoop\n',
  );
  const script = `set -m; gsh write.gsh > said & until [ -s said ]; do sleep 0.02; done
    set +m; for i in $(seq 20); do
      kill -TSTP $!
      until [ "$(cut -d' ' -f3 /proc/$!/stat)" = T ]; do sleep 0.002; done
      flock -n ${CONTEXT}/cells.v1 true || echo held
      kill -CONT $!; sleep 0.01
    done; kill -9 $!; echo tried`;
  expect((await box.run(["bash", "-c", script])).stdout).toBe("tried\n");
});
