import type { Bytes } from "../../os/bytes.ts";

/** What `Args` lists: the script's name, then its arguments. */
export const programArguments: { values: readonly Bytes[] } = { values: [] };
