import { type Manager, openManager } from "../../baz/manager.ts";
import { writeAll } from "../../os/descriptors.ts";
import { confirm } from "../confirm.ts";
import { TELLING } from "../outcomes.ts";
import type { Call } from "../spec.ts";

/** A manager that talks to the user of a command. */
export function managerFor(call: Call): Promise<Manager> {
  return openManager({
    ...TELLING,
    async confirm(details, question) {
      if (call.flag("yes")) return true;
      writeAll(2, details.map((line) => `${line}\n`).join(""));
      return await confirm(question);
    },
  });
}
