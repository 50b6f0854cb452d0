export { readText, unlessFaulty } from "../sources/text.ts";
