import type { Builtin, Operations } from "../builtin.ts";
import type { NativeClass } from "../classes.ts";
import { ARRAY } from "./array.ts";
import { BIT_FUNCTIONS } from "./bit_functions.ts";
import { COLLECTION } from "./collection.ts";
import { GB } from "./constants.ts";
import { CONVERSION_FUNCTIONS } from "./conversion_functions.ts";
import { DATE_FUNCTIONS } from "./date_functions.ts";
import { JSON_CLASS, JSON_COLLECTION } from "./json.ts";
import { MATH_FUNCTIONS } from "./math_functions.ts";
import { randomize } from "./random.ts";
import { REGEXP } from "./regexp.ts";
import { STRING_CLASS } from "./string_class.ts";
import { STRING_FUNCTIONS } from "./string_functions.ts";
import { replaceMiddle } from "./strings.ts";
import { URL_CLASS } from "./web.ts";

export const VALUE_FUNCTIONS: Builtin[] = [
  ...STRING_FUNCTIONS,
  ...CONVERSION_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...BIT_FUNCTIONS,
  ...DATE_FUNCTIONS,
];

export const VALUE_CLASSES: NativeClass[] = [
  ARRAY,
  COLLECTION,
  GB,
  JSON_CLASS,
  JSON_COLLECTION,
  REGEXP,
  STRING_CLASS,
  URL_CLASS,
];

export const VALUE_OPERATIONS: Operations = {
  Randomize: { "(Optional Seed As Integer)": randomize },
  Mid: {
    "(Text As String, Replacement As String, Start As Integer, Optional Length As Integer) As String":
      replaceMiddle,
  },
};
