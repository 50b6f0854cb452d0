export { fetchSource } from "../sources/fetch.ts";
export { admit } from "./admit.ts";
