import type { Bytes } from "../../os/bytes.ts";
import { parseScript } from "../../syntax/parse.ts";
import type { Shell } from "../../shell/shell.ts";
import { startShell } from "../../shell/start.ts";
import { readSource } from "../../linking/source_files.ts";
import { loadedComponents } from "../../library/components/loading.ts";

function checkFile(shell: Shell, path: Bytes): number {
  // What one file uses does not excuse the next.
  loadedComponents.clear();
  const source = readSource(path);
  const { program, errors } = parseScript(source, shell.vocabulary);
  for (const error of errors) {
    shell.guard(() => {
      throw error;
    });
  }
  if (errors.length > 0) return 2;
  // `get` may bring in subs that cannot be known without running it.
  shell.runner.unitOf(program, { checkCalls: !/^[ \t]*get\b/im.test(source.text) }).compile();
  return 0;
}

/** Reports every syntax error of each file, or else its first unknown name. Runs nothing. */
export function checkFiles(paths: readonly Bytes[]): never {
  const shell = startShell({ interactive: false, args: ["gsh"] }, { rc: false });
  return shell.exit(Math.max(...paths.map((path) => shell.guard(() => checkFile(shell, path)))));
}
