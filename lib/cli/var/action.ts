import { Context } from "../../context/context.ts";
import type { Bytes } from "../../os/bytes.ts";
import { decodeJson, encodeJson } from "../../library/json/json.ts";
import { existing, lvars } from "../../builtins/variables.ts";
import { displayLines } from "../../library/objects/inspect.ts";
import { printLines } from "../../builtins/listing.ts";
import { storedName } from "../../variables/names.ts";
import { withShell } from "../with_shell.ts";

export function get(name: Bytes, { json }: { json: boolean }): Promise<never> {
  return withShell((shell) => {
    const value = existing(shell, name).peek();
    printLines(json ? [encodeJson(value)] : displayLines(value));
  });
}

export function set(name: Bytes, text: Bytes, { json }: { json: boolean }): Promise<never> {
  return withShell((shell) =>
    shell.variables.shared(storedName(name)).set(json ? decodeJson(text) : text)
  );
}

export function list(): Promise<never> {
  return withShell(lvars);
}

export function names(): Bytes[] {
  const context = Context.open();
  try {
    return context.variables.list().map(({ name }) => name);
  } finally {
    context.close();
  }
}
