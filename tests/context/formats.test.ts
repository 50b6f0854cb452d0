import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "expect";
import { FORMAT } from "../../lib/context/format.ts";
import { Sandbox } from "../support/sandbox.ts";
import { CONTEXT, output } from "./support.ts";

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
    const fixture = join(import.meta.dirname, "formats", String(format));
    for (const name of readdirSync(fixture)) {
      cpSync(join(fixture, name), box.path(`${name.endsWith(".var") ? "vars" : CONTEXT}/${name}`));
    }
    expect(await output(box, SHOW)).toBe(SHOWN);
    await box.code("dbsave copy :; clearvars :; clearsubs :; dbload copy");
    expect((await box.gsh(["update", "--yes"])).status).toBe(0);
    expect(await output(box, SHOW)).toBe(SHOWN);
  });
}
