import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";

const BLOCKING = [
  "Sleep 1000",
  "Wait(1000)",
  "File.In.ReadLine()",
  'Dim text As String\nShell "sleep 1000" To text',
  'Exec ["sleep", "1000"] Wait',
  'Dim f As File = Pipe "unwritten" For Read\nf.ReadLine()',
  'Dim g As File = Pipe "unread" For Write',
  'File.Load("unread")',
  'File.Load("/dev/tty")',
];

Deno.test("Ctrl-C ends whatever blocks, and the shell goes on", async () => {
  using box = new Sandbox();
  await using terminal = await Terminal.start(box, [GSH]);
  for (const [i, code] of BLOCKING.entries()) {
    box.write("block.gsh", `Print "blocks${i}"\n${code}\nPrint "went on"\n`);
    await terminal.enter("get block.gsh");
    await terminal.waitFor(`blocks${i}`);
    // A first Ctrl-C may come before the child exists.
    await terminal.waitFor(async () => {
      await terminal.keys("C-c");
      await terminal.enter(`Print "back"; ${i}`);
      return await terminal.waitFor(`back${i}`, { seconds: 5 }).catch(() => false);
    });
  }
  expect(await terminal.screen()).not.toContain("went on");
});

Deno.test("Term tells the size, hides typing and raises Resize", async () => {
  using box = new Sandbox();
  const script = box.write(
    "ask.gsh",
    `Public Sub Main()
       File.In.Term.Echo = False
       Print File.Out.Term.Width;; File.Out.Term.Height;; File.In.Term.Name Begins "/dev/pts/"
       Print "length";; Len(File.In.ReadLine())
       Wait 1000
     End
     Public Sub Application_Resize()
       Print "now";; File.Out.Term.W
       Quit
     End`,
  );
  await using terminal = await Terminal.start(box, [GSH, script], { columns: 90, rows: 30 });
  await terminal.waitFor("90 30 True");
  await terminal.enter("secret");
  expect(await terminal.waitFor("length 6")).not.toContain("secret");
  await terminal.resize(70, 30);
  await terminal.waitFor("now 70");
});
