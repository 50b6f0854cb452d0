import { join } from "node:path";
import { expect } from "expect";
import { Sandbox } from "./sandbox.ts";

/**
 * Reads a transcript: what is typed, then what is printed.
 *
 *     ## A title starts a case, which gets a new HOME
 *     // A remark.
 *     gsh> Print "this line is given to gsh -c"
 *     ...> Print "and so is this one"
 *     this line is given to gsh -c
 *     and so is this one
 *     bash> echo 'Quit 3' | gsh
 *     [status 3]
 *
 * Error output is merged with the output, in which the home folder reads `~`. Blank lines at the
 * end of an output do not count.
 */
export function parseTranscript(text) {
  const cases = [];
  for (const line of text.split("\n")) {
    const steps = cases.at(-1)?.steps;
    const [, prompt, code] = /^(gsh|bash|\.\.\.)>(?: |$)(.*)$/s.exec(line) ?? [];
    if (line.startsWith("## ")) cases.push({ title: line.slice(3), steps: [] });
    else if (prompt === "...") steps.at(-1).code += "\n" + code;
    else if (prompt) steps.push({ shell: prompt, code, output: "" });
    else if (steps?.length && !line.startsWith("// ")) steps.at(-1).output += line + "\n";
  }
  return cases;
}

export async function runSteps(steps) {
  using box = new Sandbox();
  expect(steps.length).toBeGreaterThan(0);
  for (const { shell, code, output } of steps) {
    const merged = ["sh", "-c", 'exec "$@" 2>&1', "sh", shell, "-c", code];
    const { stdout, status } = await box.run(merged);
    const ending = stdout === "" || stdout.endsWith("\n") ? "" : "\n";
    const seen = stdout.replaceAll(box.home, "~") + (status ? `${ending}[status ${status}]` : "");
    expect(`${code}\n\n${seen}`.trimEnd()).toBe(`${code}\n\n${output}`.trimEnd());
  }
}

/** Makes a test of every case in a folder's `.txt` files. */
export function testTranscripts(folder) {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  for (const name of names.filter((name) => name.endsWith(".txt"))) {
    for (const { title, steps } of parseTranscript(Deno.readTextFileSync(join(folder, name)))) {
      Deno.test(`${name.slice(0, -4)}: ${title}`, () => runSteps(steps));
    }
  }
}
