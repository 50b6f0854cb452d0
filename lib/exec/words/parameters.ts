// bash's `${name:-default}` and its kin.
import type { Bytes } from "../../os/bytes.ts";
import { arrayOf, GbArray, stringArray, variants } from "../../library/arrays/array.ts";
import { Collection } from "../../library/collections/collection.ts";
import { display } from "../../library/format/display.ts";
import { quoteForShell } from "../../library/text/quoting.ts";
import { changeCase } from "../../library/text/utf8.ts";
import { getIndex } from "../../runtime/dynamic.ts";
import { GbError } from "../../runtime/errors.ts";
import type { Word, WordVariable, WordVariables } from "../../runtime/plan.ts";
import type { Variant } from "../../runtime/types.ts";
import type { ParameterForm } from "../../syntax/command_tree.ts";
import { evaluateArithmetic } from "./arithmetic.ts";
import { splitCharacters, TextPattern } from "./wildcard.ts";
import { wordPattern, wordText } from "./words.ts";

export interface Parameter extends ParameterForm {
  readonly quoted: boolean;
  readonly variable: WordVariable;
  readonly index: Word | undefined;
  /** Each is evaluated only if it is needed. */
  readonly operands: readonly (() => Word)[];
  readonly variables: WordVariables;
}

/** The parts that take its place in a word. */
export function expandParameter(parameter: Parameter): Word {
  const { name, prefix, all, operator = "", quoted } = parameter;
  const value = valueOf(parameter);
  if (/^:?[-=?+]$/.test(operator)) return withDefault(parameter, value);
  if (value === undefined && !all) parameter.variables.unsetUsed(name);
  if (prefix === "#") {
    const isList = all && value === undefined || value instanceof GbArray;
    const count = isList || all
      ? itemsOf(value).length
      : splitCharacters(display(value ?? "")).length;
    return [{ kind: "value", value: count, quoted }];
  }
  if (value === undefined && !all) return [{ kind: "value", value: null, quoted, unset: name }];
  const whole = all && !(value instanceof GbArray) ? arrayOf("Variant", itemsOf(value)) : value!;
  return [{ kind: "value", value: operator ? transformed(parameter, whole) : whole, quoted }];
}

/** What a word is in an expression: a lone value keeps its type. */
export function valueOfWord(word: Word): Variant {
  return word.length === 1 && word[0].kind === "value" ? word[0].value : wordText(word);
}

function itemsOf(value: Variant | undefined): Variant[] {
  if (value instanceof Collection) return [...value.entries()].map(([, item]) => item);
  return value instanceof GbArray ? variants(value) : value === undefined ? [] : [value];
}

function contentsOf(variable: WordVariable): Variant | undefined {
  return variable.get() ?? (variable.exists() ? "" : undefined);
}

/** Undefined if it is unset. */
function valueOf({ variable, prefix, all, index, variables }: Parameter): Variant | undefined {
  let value = contentsOf(variable);
  if (index && value instanceof Collection) value = getIndex(value, [wordText(index)]) ?? undefined;
  else if (index) value = itemsOf(value).at(numberIn(index, variables));
  if (prefix !== "!") return all && value instanceof Collection ? listOf(itemsOf(value)) : value;
  if (value instanceof Collection) return listOf([...value.entries()].map(([key]) => key));
  if (all) return listOf([...itemsOf(value).keys()]);
  const name = display(value ?? "");
  if (/^\w+$/.test(name)) return contentsOf(variables.named(name));
  throw new GbError(`'${name}' is not the name of a variable`);
}

function listOf(items: Variant[]): GbArray {
  return arrayOf("Variant", items);
}

function numberIn(word: Word, variables: WordVariables): number {
  return Number(evaluateArithmetic(wordText(word), variables));
}

function withDefault(parameter: Parameter, value: Variant | undefined): Word {
  const { name, operator = "", operands: [operand], quoted, variable } = parameter;
  const items = itemsOf(value);
  const isMissing = operator[0] === ":" ? items.map(display).join(" ") === "" : items.length === 0;
  const nothing: Word = quoted ? [{ kind: "quoted", text: "" }] : [];
  const action = operator.at(-1);
  if (action === "+" && isMissing) return nothing;
  if (action !== "+" && !isMissing) return [{ kind: "value", value: value!, quoted }];
  const word = operand();
  if (action === "?") {
    const absent = operator[0] === ":" ? "is empty or not set" : "is not set";
    throw new GbError(word.length > 0 ? `$${name}: ${wordText(word)}` : `$${name} ${absent}`);
  }
  if (action !== "=") return word.length > 0 ? word : nothing;
  if (parameter.index || parameter.prefix) throw new GbError(`\${${name}=...} needs a plain name`);
  const given = valueOfWord(word) ?? "";
  variable.set(given);
  return [{ kind: "value", value: given, quoted }];
}

function transformed(parameter: Parameter, value: Variant): Variant {
  if (parameter.operator === ":") return sliced(parameter, value);
  const change = changeFor(parameter);
  return value instanceof GbArray
    ? stringArray(variants(value).map((item) => change(display(item))))
    : change(display(value));
}

/** `${name:OFFSET:LENGTH}`. Either may count from the end. */
function sliced({ name, operands, variables }: Parameter, value: Variant): Variant {
  const [offset, length = Infinity] = operands.map((operand) => numberIn(operand(), variables));
  const isList = value instanceof GbArray;
  const items: Variant[] = isList ? variants(value) : Array.from(splitCharacters(display(value)));
  const all = name === "@" ? [variables.named("0").get(), ...items] : items;
  const start = offset < 0 ? all.length + offset : offset;
  const end = length < 0 ? all.length + length : start + length;
  const isOutside = start < 0 || start > all.length;
  if (!isOutside && length < 0 && (isList || end < start)) {
    throw new GbError(`The length ${length} in \${${name}:...} ends before its start`);
  }
  const slice = isOutside ? [] : all.slice(start, end);
  return isList ? listOf(slice) : slice.join("");
}

function changeFor({ operator = "", operands }: Parameter): (text: Bytes) => Bytes {
  if (operator === "@Q") return quoteForShell;
  const [word = [], replacement = []] = operands.map((operand) => operand());
  const written = wordPattern(word);
  const pattern = new TextPattern(written);
  if (operator[0] === "/") return replacer(operator, pattern, replacement);
  const isDoubled = operator.length === 2 && operator !== "@u";
  if (operator[0] === "#" || operator[0] === "%") {
    return (text) => pattern.replaceEnd(text, operator[0] === "%", isDoubled, () => "");
  }
  const upper = /[\^Uu]/.test(operator);
  return (text) =>
    Array.from(splitCharacters(text), (character, i) => {
      const changes = (isDoubled || i === 0) && (word.length === 0 || pattern.matches(character));
      return changes ? changeCase(character, upper) : character;
    }).join("");
}

/** As in bash 5.2, an unquoted `&` in the replacement stands for what has matched. */
function replacer(operator: string, pattern: TextPattern, word: Word): (text: Bytes) => Bytes {
  const replace = (found: Bytes) =>
    wordText(
      word.flatMap((part): Word =>
        part.kind !== "bare" ? [part] : part.text.split(/(&)/).map((text) => (
          text === "&" ? { kind: "quoted", text: found } : { kind: "bare", text }
        ))
      ),
    );
  if (operator === "/" || operator === "//") {
    return (text) => pattern.replace(text, operator === "//", replace);
  }
  return (text) => pattern.replaceEnd(text, operator === "/%", true, replace);
}
