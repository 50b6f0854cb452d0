import type { Bytes } from "../../os/bytes.ts";
import type { CommandSpec } from "../spec.ts";

const load = () => import("./action.ts");

const NAME = { name: "NAME", complete: async (): Promise<Bytes[]> => (await load()).names() };

export const VAR_COMMAND: CommandSpec = {
  name: "var",
  summary: "Read and set shell variables from any shell",
  commands: [
    {
      name: "get",
      summary: "Print a variable, an array's elements one to a line; status 1 if it is unset",
      arguments: [NAME],
      options: [{ name: "json", summary: "Print it as JSON" }],
      run: async (call) => (await load()).get(call.args[0], { json: call.flag("json") }),
    },
    {
      name: "set",
      summary: "Set a variable to a string",
      details: "Options come before NAME, so that VALUE may be any text.",
      arguments: [NAME, { name: "VALUE" }],
      options: [{
        name: "json",
        summary: "Read VALUE as JSON: a number, an array or a collection",
      }],
      passThrough: true,
      run: async (call) =>
        (await load()).set(call.args[0], call.args[1], { json: call.flag("json") }),
    },
    {
      name: "list",
      summary: "List the variables, each with its type and the start of its value",
      run: async () => (await load()).list(),
    },
  ],
};
