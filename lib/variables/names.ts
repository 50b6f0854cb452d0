import { type Bytes, lowerCase } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import { ALWAYS_ENVIRONMENT, PROCESS_NAMES } from "./process_variables.ts";

/** A name as a command or `sharedmem` is given it, which may have its `$` all the same. */
export function bareName(name: Bytes): Bytes {
  return name.length > 1 && name.startsWith("$") ? name.slice(1) : name;
}

/** The name for a variable that a command is about to set, which must be one that `$` can reach. */
export function newName(name: Bytes): Bytes {
  const bare = bareName(name);
  if (PROCESS_NAMES.some((own) => lowerCase(own) === lowerCase(bare))) {
    throw new GbError(`$${bare} belongs to the process; choose another name`);
  }
  if (/^[A-Za-z_]\w*$/.test(bare)) return bare;
  throw new GbError(`'${name}' is not a variable's name, which is letters, digits and _`);
}

/** As `newName`, for a variable that must go into the context. */
export function storedName(name: Bytes): Bytes {
  const bare = newName(name);
  if (!ALWAYS_ENVIRONMENT.test(bare)) return bare;
  throw new GbError(`$${bare} is always the environment's, and is not stored; set it in ~/.gshrc`);
}
