// Turns a request with `&1`, `&2`… into SQL whose values are bound.
import { type Bytes, fromText } from "../../../os/bytes.ts";
import { toString } from "../../../runtime/convert.ts";
import { GbError } from "../../../runtime/errors.ts";
import type { Variant } from "../../../runtime/types.ts";
import { GbArray, variants } from "../../arrays/array.ts";
import { type Stored, toStored } from "./values.ts";

/** The values of the parameters `$1`, `$2`… of some SQL. */
export class Parameters {
  readonly values: Record<string, Stored> = {};
  #count = 0;

  /** Gives the name that stands for the value. */
  add(value: Stored): Bytes {
    const name = `$${++this.#count}`;
    this.values[name] = value;
    return name;
  }
}

export function quoteName(name: Bytes): Bytes {
  return `"${name.replaceAll('"', '""')}"`;
}

export function blobLiteral(data: Uint8Array): Bytes {
  return `X'${data.toHex().toUpperCase()}'`;
}

export function literal(value: Variant): Bytes {
  const stored = toStored(value);
  if (stored === null) return "NULL";
  if (typeof value === "boolean") return `'${stored}'`;
  if (stored instanceof Uint8Array) return blobLiteral(stored);
  return typeof stored === "string"
    ? `'${fromText(stored).replaceAll("'", "''")}'`
    : String(stored);
}

const MARK = String.raw`&(?:[1-9]|\{\d+\})`;
const MARKS = new RegExp(`(&&|${MARK})`);
const QUOTED_MARK = new RegExp(String.raw`^.${MARK}.$`);
/** A comment, something in quotes, a mark or a word. */
const TOKEN = new RegExp(
  String
    .raw`--.*|/\*[^]*?\*/|(?:'[^']*')+|(?:"[^"]*")+|\x60[^\x60]*\x60|\[[^\]]*\]|&&|${MARK}|\w+|\S`,
  "g",
);

/** SQLite takes no parameter in these statements. */
const UNBINDABLE = /^(alter|create|pragma)$/;
const BEFORE_TABLE = /(?<!distinct) (from|into|join|table|update|exists)$/;
const BEFORE_VALUE = / ([=<>]|like|glob)$/;

/** Without `parameters`, as for `Subst`, the values are written as literals. */
export function substitute(
  request: Bytes,
  args: readonly Variant[],
  parameters?: Parameters,
): Bytes {
  if (args.length === 0) return request;
  /** The statement so far, as tokens in lower case. */
  let words: Bytes[] = [];

  function argument(mark: Bytes): Variant {
    const value = args[Number(mark.replace(/\D/g, "")) - 1];
    if (value === undefined) throw new GbError("Not enough arguments", 4, `for ${mark}`);
    return value;
  }

  function place(value: Variant): Bytes {
    if (value instanceof GbArray) return variants(value).map(place).join(", ");
    // `ORDER BY 2` means a column only as a literal.
    if (parameters && !UNBINDABLE.test(words[0]) && words.at(-1) !== "by") {
      return parameters.add(toStored(value));
    }
    // Two minus signs would start a comment.
    return (words.at(-1) === "-" ? " " : "") + literal(value);
  }

  function replacement(token: Bytes): Bytes {
    const before = ` ${words.slice(-2).join(" ")}`;
    if (token === "&&") return "&";
    if (token[0] === "&") {
      const value = argument(token);
      const isTable = parameters && BEFORE_TABLE.test(before);
      return isTable ? quoteName(toString(value)) : `${place(value)}${parameters ? " " : ""}`;
    }
    if (QUOTED_MARK.test(token)) {
      const isValue = /['"]/.test(token[0]) &&
        (BEFORE_VALUE.test(before) || words.includes("values"));
      return isValue ? place(argument(token)) : quoteName(toString(argument(token)));
    }
    if (token[0] !== "'") return token;
    // In '%&1%' the value is joined to the text around it.
    const pieces = token.slice(1, -1).split(MARKS)
      .map((piece, i) =>
        i % 2 === 0 ? piece : piece === "&&" ? "&" : `' || ${place(argument(piece))} || '`
      );
    const text = `'${pieces.join("")}'`;
    return text === token.replaceAll("&&", "&") ? text : `(${text})`;
  }

  return request.replace(TOKEN, (token) => {
    if (/^(--|\/\*)/.test(token)) return token;
    const text = MARKS.test(token) ? replacement(token) : token;
    if (token === ";" && !words.includes("trigger")) words = [];
    else words.push(token.toLowerCase());
    return text;
  });
}
