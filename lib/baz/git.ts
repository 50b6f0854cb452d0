export { Repository } from "../sources/git.ts";
export { splitRef } from "../sources/source.ts";
