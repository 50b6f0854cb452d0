import { loadedComponents } from "../../library/components/loading.ts";
import { asClass } from "../../linking/catalog.ts";
import { readSource } from "../../linking/source_files.ts";
import type { Bytes } from "../../os/bytes.ts";
import { writeAll } from "../../os/descriptors.ts";
import { toGbError } from "../../runtime/handling.ts";
import type { Shell } from "../../shell/shell.ts";
import { startShell } from "../../shell/start.ts";
import { parseScript } from "../../syntax/parse.ts";
import { SourceError } from "../../syntax/source.ts";
import { warnOfCommands } from "./command_warnings.ts";
import { asJson, asText, type Finding } from "./findings.ts";
import { Review } from "./review.ts";
import { warnOfStatements } from "./statement_warnings.ts";

function errorOf({ message, place }: SourceError, code: string): Finding {
  return { severity: "error", code, message, place };
}

/** Every syntax error, or else the first that the compiler finds, or else the warnings. */
function findingsIn(shell: Shell, path: Bytes): Finding[] {
  // What one file uses does not excuse the next.
  loadedComponents.clear();
  const source = path.endsWith(".class") ? asClass(readSource(path)) : readSource(path);
  const { program, errors } = parseScript(source, shell.vocabulary);
  if (errors.length > 0) return errors.map((error) => errorOf(error, "syntax"));
  const review = new Review(program, shell);
  shell.runner.unitOf(program, {
    // `get` may bring in subs that cannot be known without running it.
    checkCalls: !/^[ \t]*get\b/im.test(source.text),
    onCertainError: (error, place) => review.warnOfFailure(error.explanation, place),
  }).compile();
  warnOfCommands(review);
  warnOfStatements(review);
  return review.findings();
}

function checkFile(shell: Shell, path: Bytes): Finding[] {
  try {
    return findingsIn(shell, path);
  } catch (error) {
    if (error instanceof SourceError) return [errorOf(error, "compile")];
    const place = { source: { name: path, text: "" }, start: 0, end: 0 };
    return [errorOf(new SourceError(toGbError(error).explanation, place), "unreadable")];
  }
}

export function checkFiles(
  paths: readonly Bytes[],
  { strict, json }: { strict: boolean; json: boolean },
): never {
  const shell = startShell({ interactive: false, args: ["gsh"] }, { rc: false });
  return shell.exit(shell.guard(() => {
    const findings = paths.flatMap((path) => checkFile(shell, path));
    if (json) writeAll(1, asJson(findings));
    else writeAll(2, findings.map(asText).join(""));
    const errors = findings.filter(({ severity }) => severity === "error");
    if (errors.some(({ code }) => code !== "unreadable")) return 2;
    return Number((strict ? findings : errors).length > 0);
  }));
}
