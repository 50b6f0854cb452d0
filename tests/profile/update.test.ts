import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { installFixture, openContext, OpenShell, output } from "../context/support.ts";

const PROFILE = "vars/profile.gsh";
const OLDER = "alias old='echo old'\n$unchanged = 1\n$changed = 1\n";

/** A HOME as an older gsh left it, whose profile was `OLDER`. */
async function olderHome() {
  const box = new Sandbox();
  box.write(PROFILE, OLDER);
  await output(box, "$changed = 2 :; $mine = 3");
  using context = openContext(box);
  context.settings.update("profile", "applied", (applied) => ({ ...applied, shipped: OLDER }));
  return box;
}

Deno.test("a newer gsh's profile replaces an unedited one, and drops only what nobody changed", async () => {
  using box = await olderHome();
  await using open = new OpenShell(box);
  expect(await open.type("Print $unchanged")).toEqual(["1"]);
  const { status, stdout } = await box.gsh(["update", "--yes"]);
  expect(status).toBe(0);
  expect(stdout).toContain("-alias old='echo old'");
  expect(stdout).toContain("Dropped $unchanged");
  expect(box.read(PROFILE)).toContain("alias ll=");
  expect(await open.type("Print IsNull($unchanged);; $changed;; $mine")).toEqual(["True 2 3"]);
  expect(await output(box, "alias | grep -c -e ^old -e ^ll")).toBe("1\n");
});

Deno.test("a rollback brings back the older profile, its aliases and its variables", async () => {
  using box = await olderHome();
  await box.gsh(["update", "--yes"]);
  await output(box, "$since = 4");
  const { stdout } = await box.gsh(["update", "--rollback", "--yes"]);
  expect(box.read(PROFILE)).toBe(OLDER);
  expect(await output(box, "old :; Print $unchanged;; IsNull($since)")).toBe("old\n1 True\n");
  await box.code(/run: (.*)/.exec(stdout)[1]);
  expect(await output(box, "Print $since")).toBe("4\n");
});

Deno.test("an edited profile stays, and the newer one is put beside it", async () => {
  using box = await olderHome();
  const edited = `${OLDER}alias mine='echo mine'\n`;
  box.write(PROFILE, edited);
  expect((await box.gsh(["update", "--yes"])).stdout).toContain("profile.gsh.new");
  expect(box.read(PROFILE)).toBe(edited);
  expect(box.read(`${PROFILE}.new`)).toContain("alias ll=");
  expect(await output(box, "mine")).toBe("mine\n");
  await box.gsh(["update", "--rollback", "--yes"]);
  expect(box.read(PROFILE)).toBe(edited);
});

Deno.test("a dry run, and a run with nobody to ask, change nothing", async () => {
  using box = await olderHome();
  expect((await box.gsh(["update", "--dry-run"])).status).toBe(0);
  const { status, stderr } = await box.gsh(["update"], { stdin: "y\ny\n" });
  expect(stderr).toContain("--yes");
  expect(status).toBe(1);
  expect(box.read(PROFILE)).toBe(OLDER);
  expect(await output(box, "old :; Print $unchanged")).toBe("old\n1\n");
  using context = openContext(box);
  expect(context.backups.list()).toEqual([]);
});

async function editedHome() {
  const box = new Sandbox();
  await output(box, "Sub unsaved() :; End");
  box.write(PROFILE, `${box.read(PROFILE)}alias hi='echo hel""lo'\n`);
  return box;
}

Deno.test("an interactive shell says to update, asks twice, and then has the new alias", async () => {
  using box = await editedHome();
  await using terminal = await Terminal.start(box, ["gsh"]);
  await terminal.waitFor("profile.gsh has changed. Run 'update'");
  await terminal.enter("update");
  await terminal.waitFor("Save those definitions first?");
  await terminal.type("y");
  await terminal.waitFor("Update now?");
  await terminal.type("y");
  await terminal.waitFor(/Updated\.[^]* >$/m);
  await terminal.enter("hi");
  await terminal.waitFor(/^hello$/m);
  expect(box.read("vars/subs/unsaved")).toContain("Sub unsaved()");
});

Deno.test("an interactive start tells of a newer gsh's profile, and any other start is silent", async () => {
  using box = await olderHome();
  expect((await box.gsh(["-i"])).stderr).toContain("has a new profile. Run 'update'");
  expect(await output(box, "old")).toBe("old\n");
});

Deno.test("answering no changes nothing", async () => {
  using box = await editedHome();
  await using terminal = await Terminal.start(box, ["gsh", "update"]);
  await terminal.waitFor("Save those definitions first?");
  await terminal.type("y");
  await terminal.waitFor("Update now?");
  await terminal.type("n");
  expect(await terminal.status()).toBe(1);
  expect(await output(box, "ls vars :; alias | grep -c ^hi || true")).toBe("profile.gsh\n0\n");
});

Deno.test("an interactive shell leaves one backup a day", async () => {
  using box = new Sandbox();
  for (let i = 0; i < 2; i++) {
    await using terminal = await Terminal.start(box, ["gsh"]);
    await terminal.enter("exit");
    await terminal.status();
  }
  using context = openContext(box);
  expect(context.backups.list().map(({ reason }) => reason)).toEqual(["daily"]);
});

const RETIRED = "alias | grep -e '^ps\\b' -e '^pwd\\b' -e '^ll\\b' | cut -d= -f1 | xargs";

/** A HOME as the gsh of format 1 left it, with its profile as `edit` leaves that. */
function firstHome(edit = (text) => text) {
  const box = new Sandbox();
  installFixture(box, 1);
  using context = openContext(box);
  box.write(PROFILE, edit(context.settings.get("profile", "applied").text));
  return box;
}

Deno.test("an update drops the aliases ps and pwd of the first release, and a rollback returns them", async () => {
  using box = firstHome();
  expect(await output(box, RETIRED)).toBe("ll ps pwd\n");
  expect((await box.gsh(["-i"])).stderr).toContain("Run 'update'");
  expect((await box.gsh(["update", "--yes"])).stdout).toContain("-alias ps='ps -l'");
  expect(await output(box, RETIRED)).toBe("ll\n");
  await box.gsh(["update", "--rollback", "--yes"]);
  expect(await output(box, RETIRED)).toBe("ll ps pwd\n");
});

Deno.test("in an edited profile, only those of the two that the user has not changed are dropped", async () => {
  using box = firstHome((text) => text.replace("ps -l", "ps -f"));
  const edited = box.read(PROFILE);
  for (const _ of [1, 2]) {
    expect((await box.gsh(["update", "--yes"])).stdout).toMatch(
      /left out.*\n {2}alias pwd='\/bin\/pwd'\n/,
    );
    expect(await output(box, RETIRED)).toBe("ll ps\n");
  }
  expect(box.read(PROFILE)).toBe(edited);
  // A line that is taken out and put back is the user's own.
  for (const text of [edited.replace(/^alias pwd.*/m, ""), edited]) {
    box.write(PROFILE, text);
    await box.gsh(["update", "--yes"]);
  }
  expect(await output(box, RETIRED)).toBe("ll ps pwd\n");
});

Deno.test("an update shows each variable of the user's before the profile overwrites it", async () => {
  using box = new Sandbox();
  const profile = '$same = 1\n$mine = 1\nIf $read = 1 Then Print\nsharedmem["la" & "te"] = 1\n';
  box.write(PROFILE, profile);
  await output(box, '$mine = "my own" :; $late = 2 :; $read = 3 :; $added = [4, 5]');
  box.write(PROFILE, `${profile}If True Then $Added = 0\n`);
  const shown = async (flag) =>
    (await box.gsh(["update", flag])).stdout.match(/(?<=overwrites ).*/g);
  const announced = ["$mine, which you have set to: my own", "$added, which you have set to: 4, 5"];
  expect(await shown("--dry-run")).toEqual(announced);
  expect(await shown("--yes")).toEqual([...announced, "$late, which you have set to: 2"]);
  expect(await shown("--yes")).toBe(null);
});
