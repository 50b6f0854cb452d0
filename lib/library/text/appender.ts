export { Appender, endsWith } from "./long_text.ts";
