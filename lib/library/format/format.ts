import type { Bytes } from "../../os/bytes.ts";
import { toFloat, toInteger } from "../../runtime/convert.ts";
import { badArgument, typeMismatch } from "../../runtime/errors.ts";
import { Boxed, isIntegerType, typeName, typeOf, type Variant } from "../../runtime/types.ts";
import { DAY } from "../../runtime/values/dates.ts";
import { formatDate, STANDARD_DATE } from "./format_date.ts";
import { formatNumber } from "./format_number.ts";

const GENERAL_NUMBER = "0.###############E@#";
const LONG_TIME = "hh:nn:ss";

/** The patterns that the `gb` constants stand for in the C locale, numbered from 1. */
export const NAMED_FORMATS = {
  Standard: "",
  GeneralNumber: GENERAL_NUMBER,
  ShortNumber: "0.#######E@#",
  Fixed: "0.00",
  Percent: "###%",
  Scientific: "0.################E+0",
  Currency: "($,0.########)",
  International: "($$,0.########)",
  GeneralDate: "ddd mmm d hh:nn:ss yyyy",
  LongDate: "dddd mmmm d yyyy",
  MediumDate: "mm/dd/yyyy",
  ShortDate: "m/d/yyyy",
  LongTime: LONG_TIME,
  MediumTime: LONG_TIME,
  ShortTime: "h:nn",
};

function patternOf(format: Variant): Bytes {
  if (typeof format === "string") return format;
  if (!isIntegerType(typeOf(format))) typeMismatch("Integer", typeName(typeOf(format)));
  return Object.values(NAMED_FORMATS)[toInteger(format) - 1] ?? badArgument();
}

export function formatFloatAs(value: number, pattern: Bytes): Bytes {
  return formatNumber(value, pattern || GENERAL_NUMBER);
}

/** `Format` */
export function format(value: Variant, format: Variant = ""): Bytes {
  const pattern = patternOf(format);
  if (!(value instanceof Boxed && value.type === "Date")) {
    return formatFloatAs(toFloat(value), pattern);
  }
  const date = value.value as number;
  if (typeof format !== "string" && pattern === NAMED_FORMATS.GeneralDate && date < DAY) {
    return date < 1000 ? "" : formatDate(date, LONG_TIME);
  }
  return formatDate(date, pattern || STANDARD_DATE);
}
