// `VarPtr`. A JavaScript variable has no address, so one that needs it lives in a `Cell`.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { type Expression, type Program, walk } from "../syntax/tree.ts";
import { Cell } from "../library/memory/cell.ts";
import type { Scalar } from "../library/memory/scalars.ts";
import type { Slots } from "../runtime/classes.ts";
import type { Long } from "../runtime/types.ts";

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

const fieldCells = new WeakMap<object, Map<string, Cell>>();

/** Moves a variable of an object into a cell, the first time that its address is wanted. */
export function fieldAddress(object: Slots, key: string, scalar: Scalar): Long {
  const cells = fieldCells.get(object) ?? new Map<string, Cell>();
  if (!cells.has(key)) {
    const cell = new Cell(scalar);
    cell.value = object[key];
    Object.defineProperty(object, key, {
      get: () => cell.value,
      set: (value) => cell.value = value,
    });
    fieldCells.set(object, cells.set(key, cell));
  }
  return cells.get(key)!.address;
}
