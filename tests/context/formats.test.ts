import { join } from "node:path";
import { expect } from "expect";
import { Database } from "../../lib/context/database.ts";
import { FORMAT, formatOf } from "../../lib/context/format.ts";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, installFixture, output } from "./support.ts";

const SHOW =
  `Print $flag;; $small;; $long;; $ratio;; Format($day, "yyyy-mm-dd hh:nn:ss");; Base64($bytes)
Print $list.Join();; $table["more"][1];; $pin.Show();; twice($count);; Len($log);; Right($log, 4)
Print $saved[1];; IsNull($gone)
ifor(1, 1, Print "alias")
hist | grep -c savevars`;

const SHOWN = `True 200 9007199254740993 1.5 2024-02-29 13:05:09 YQD/
a,b 2.5 pin@4 84 108 -end
8 True
alias
1
`;

for (let format = 1; format <= FORMAT; format++) {
  Deno.test(`a context of format ${format} opens, is backed up and is updated`, async () => {
    using box = new Sandbox();
    installFixture(box, format);
    expect(await output(box, SHOW)).toBe(SHOWN);
    await box.code("dbsave copy :; clearvars :; clearsubs :; dbload copy");
    expect((await box.gsh(["update", "--yes"])).status).toBe(0);
    expect(await output(box, SHOW)).toBe(SHOWN);
  });
}

Deno.test("a backup of format 1 is restored, with history entries that have no details", async () => {
  using box = new Sandbox();
  Deno.copyFileSync(join(import.meta.dirname, "formats/backup-1.db"), box.path("old.db"));
  expect((await box.code("dbload old.db")).status).toBe(0);
  expect(await output(box, "Print $count;; twice(4) :; hist | grep -c savevars")).toBe("42 8\n1\n");
  const details = Database.using(
    box.path(`${CONTEXT}/context.db`),
    "mode=rw",
    (database) => database.all("SELECT DISTINCT folder, status, seconds FROM history"),
  );
  expect(details).toEqual([{ folder: null, status: null, seconds: null }]);
});

Deno.test("a shell of format 1 that is open during the migration goes on writing", async () => {
  using box = new Sandbox();
  installFixture(box, 1);
  // Such a shell opens the database again when the first word of the cells has changed.
  const epoch = () => Deno.readFileSync(box.path(`${CONTEXT}/cells.v1`))[0];
  const open = () => Database.open(box.path(`${CONTEXT}/context.db`), "mode=rw");
  const type = (old) => old.run("INSERT INTO history (time, text) VALUES (?, ?)", 1, "typed");
  const [before, first] = [epoch(), open()];
  type(first);
  expect(await output(box, "Print $count")).toBe("42\n");
  expect(epoch()).not.toBe(before);
  first.close();
  const second = open();
  expect(formatOf(second)).toBe(FORMAT);
  // It would refuse any other number.
  expect(second.value("PRAGMA user_version")).toBe(1);
  type(second);
  expect(await output(box, "hist | grep -c typed")).toBe("2\n");
  second.close();
});
