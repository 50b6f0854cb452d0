// examples/backup.gsh, as a user would run it.
import { expect } from "expect";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const BACKUP = `${ROOT}/examples/backup.gsh`;

const archivesIn = (box) =>
  [...Deno.readDirSync(box.path("my backups"))].map(({ name }) => `my backups/${name}`).sort();

Deno.test("the backup example keeps the newest archives, and none after a failure", async () => {
  using box = new Sandbox();
  box.write("my notes/a", "text");
  const backup = (...args) => box.run([BACKUP, "--to", "my backups", "-k", "2", ...args]);
  const made = [];
  for (let i = 0; i < 3; i++) made.push((await backup("my notes")).stdout.trim());
  expect(archivesIn(box)).toEqual(made.slice(1));
  expect((await box.run(["tar", "-xOf", made[2], "my notes/a"])).stdout).toBe("text");

  const { status, stderr } = await backup("missing");
  expect(status).toBe(2);
  expect(stderr).toMatch(/backup\.gsh:\d+:1: tar .* failed with status 2/);
  expect(archivesIn(box)).toEqual(made.slice(1));
});

Deno.test("the backup example cleans up when it is stopped", async () => {
  using box = new Sandbox();
  // The archive's name exists before gzip starts.
  box.write("../bin/gzip", "#!/bin/sh\nkill $PPID; exec sleep 100\n", 0o755);
  box.write("notes/a", "text");
  const { stdout } = await box.run(["sh", "-c", '"$0" -t "my backups" notes; echo $?', BACKUP]);
  expect(stdout).toBe("143\n");
  expect(archivesIn(box)).toEqual([]);
});
