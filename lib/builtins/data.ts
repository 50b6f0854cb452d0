import type { Bytes } from "../os/bytes.ts";
import { stdin } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import { decodeJson, encodeJson } from "../library/json/json.ts";
import type { BuiltinHost } from "./host.ts";
import type { BuiltinCommand } from "./command.ts";

function readInput(): Bytes {
  let text = "";
  for (let line; (line = stdin.readLine()) !== undefined;) text += `${line}\n`;
  return text;
}

function tojsonformatted(_shell: BuiltinHost, value: Variant = decodeJson(readInput())): Bytes {
  return encodeJson(value, 2);
}

/** These two are not subs, because as commands they print what as functions they return. */
export const DATA_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["fromjson"],
    usage: "fromjson([TEXT])",
    signature: "(Optional Text As String) As Variant",
    help: "Gives the value that JSON text stands for, by default the text of its input.\n" +
      "An object becomes a Collection with all its keys, and a list a Variant[]. " +
      "As a command it prints the value.",
    example: ['$job = fromjson("{\\"tries\\": 3}")\nPrint $job["tries"] + 1', "4"],
    run: (_shell, text: Bytes = readInput()) => decodeJson(text),
  },
  {
    names: ["tojsonformatted"],
    usage: "tojsonformatted([VALUE])",
    signature: "(Optional Value As Variant) As String",
    help: "Gives a value as indented JSON.\n" +
      "As a command it prints that. With no VALUE it indents the JSON text of its input.",
    example: ['Print tojsonformatted(["tries": 3])', '{\n  "tries": 3\n}'],
    run: tojsonformatted,
  },
];
