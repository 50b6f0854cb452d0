// `VarPtr`. A JavaScript variable has no address, so one that needs it lives in a `Cell`.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { type Expression, type Program, walk } from "../syntax/tree.ts";

/** The names, in lower case, that a program gives to `VarPtr`. */
export function addressedNames(program: Program): Set<Bytes> {
  const names = new Set<Bytes>();
  if (!program.sources.some(({ source }) => /varptr/i.test(source.text))) return names;
  walk([program.declarations, program.body], (found) => {
    const node = found as unknown as Expression;
    if (node.kind !== "call" || node.callee.kind !== "name") return;
    const argument = node.args[0]?.value;
    if (lowerCase(node.callee.name) === "varptr" && argument?.kind === "name") {
      names.add(lowerCase(argument.name));
    }
  });
  return names;
}
