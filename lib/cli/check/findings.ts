// What `gsh check` finds, and how it is shown to people and to editors.
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { describeSourceError } from "../../shell/report.ts";
import { type Place, positionOf, SourceError } from "../../syntax/source.ts";

export interface Finding {
  readonly severity: "error" | "warning";
  /** The kind of finding, which stays the same when its message is reworded. */
  readonly code: string;
  readonly message: Bytes;
  readonly place: Place;
}

export function asText({ severity, code, message, place }: Finding): Bytes {
  if (code === "unreadable") return `gsh: ${message}\n`;
  const text = severity === "error" ? message : `warning: ${message} [${code}]`;
  return describeSourceError(new SourceError(text, place));
}

export function asJson(findings: readonly Finding[]): Bytes {
  const entries = findings.map(({ severity, code, message, place }) => {
    const { line, column } = positionOf(place);
    const end = positionOf({ ...place, start: place.end });
    return {
      file: toText(place.source.name),
      line,
      column,
      endLine: end.line,
      endColumn: end.column,
      severity,
      code,
      message: toText(message),
    };
  });
  return `${fromText(JSON.stringify(entries, null, 2))}\n`;
}
