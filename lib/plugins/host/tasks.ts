import type { Bytes } from "../../os/bytes.ts";
import type { LineEdit } from "../api.ts";
import { decodeText, encodeText, jsToWire, wireToJs } from "../js_values.ts";
import { type Loaded, type Manager, member } from "../manager.ts";
import type { Description, Task } from "../protocol.ts";

function describe({ attributes, plugin, completers }: Loaded): Description {
  const names = (dictionary: object) => Object.keys(dictionary).map(encodeText);
  return {
    attributes: Object.fromEntries(Object.entries(attributes).map(([k, v]) => [k, encodeText(v)])),
    methods: names(plugin.public),
    data: names(plugin.public_data),
    completers: names(completers),
  };
}

/** The text before the cursor and after it, once a method has answered a key. */
function applyEdit(edit: LineEdit, line: string, point: number): Bytes[] {
  if (typeof edit === "string") return [encodeText(edit), ""];
  const edited = typeof edit?.line === "string" ? edit.line : line;
  const cursor = Math.max(0, edit?.point ?? (edited === line ? point : edited.length));
  return [edited.slice(0, cursor), edited.slice(cursor)].map(encodeText);
}

async function complete(loaded: Loaded, name: string, words: string[]): Promise<Bytes[] | null> {
  if (!Object.hasOwn(loaded.completers, name)) return null;
  const candidates = await loaded.completers[name](words.at(-1) ?? "", words.slice(0, -1));
  return Array.from(candidates ?? [], (candidate) => encodeText(String(candidate)));
}

/** What an async generator yields becomes an array. */
function gathered(result: unknown): unknown {
  const isStream = Symbol.asyncIterator in Object(result);
  return isStream ? Array.fromAsync(result as AsyncIterable<unknown>) : result;
}

/** Does what the shell asks. The result is JSON. */
export async function perform(manager: Manager, path: string, task: Task): Promise<unknown> {
  const loaded = await (task.kind === "reload" ? manager.reopen(path) : manager.open(path));
  if (!("name" in task)) return describe(loaded);
  const name = decodeText(task.name);
  if (task.kind === "data") return jsToWire(await member(path, loaded.plugin, "public_data", name));
  const method = member(path, loaded.plugin, "public", name);
  switch (task.kind) {
    case "method":
      return null;
    case "call":
      return jsToWire(await gathered(await method(...task.args.map(wireToJs))));
    case "complete":
      return complete(loaded, name, task.words.map(decodeText));
    case "key": {
      const before = decodeText(task.before);
      const line = before + decodeText(task.after);
      return applyEdit(await method(line, before.length) as LineEdit, line, before.length);
    }
  }
}
