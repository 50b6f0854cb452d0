// Help for classes and their members. Signatures come from the classes, the rest from classes.txt.
import { type Bytes, fromText, lowerCase } from "../os/bytes.ts";
import type { GbClass, Member, NativeClass } from "../runtime/classes.ts";
import { findClass } from "../library/objects/reflection.ts";
import { nativeClasses } from "../library/registry.ts";
import type { Signature } from "../runtime/signature.ts";
import { typeName } from "../runtime/types.ts";
import { type Topic, writtenTopics } from "./written.ts";
import { componentClass, componentWith, ENTRIES } from "../library/components/loading.ts";

function parameterList({ parameters, variadic }: Signature): Bytes {
  const firstOptional = parameters.findIndex(({ optional }) => optional);
  return parameters
    .map(({ name, type }, i) =>
      `${i === firstOptional ? "Optional " : ""}${name} As ${typeName(type)}`
    )
    .concat(variadic ? ["..."] : []).join(", ");
}

/** As it is used: `Load(Path As String) As String`, `[Key As String] As Variant`. */
function declaration(member: Member): Bytes {
  const result = member.type === "Void" ? "" : ` As ${typeName(member.type)}`;
  if (member.name === "_get") return `[${parameterList(member)}]${result}`;
  const takesArguments = member.kind === "method" || member.kind === "event";
  return member.name + (takesArguments ? `(${parameterList(member)})` : "") + result;
}

function memberLines(type: GbClass): Bytes[] {
  const shown = [...type.members.values()].filter(({ name }) => !/^_(?!get$)|\$$/.test(name));
  const constants = shown.filter(({ kind }) => kind === "constant");
  const prefix = ({ kind, isStatic }: Member) =>
    kind === "event" ? "Event " : isStatic ? "Static " : "";
  return [
    ...type.creation ? [`New ${type.name}(${parameterList(type.creation)})`] : [],
    ...shown.filter(({ kind }) => kind !== "constant").map((one) => prefix(one) + declaration(one)),
    ...constants.length > 0 ? [`Const ${constants.map(({ name }) => name).join(", ")}`] : [],
  ].map((line) => `  ${line}`);
}

function classTopic(type: GbClass, text: Bytes, written: readonly Topic[]): Topic {
  const { name, parent } = type;
  return {
    names: [name],
    usage: [
      `Class ${name}${parent && parent.name !== name ? ` Inherits ${parent.name}` : ""}`,
      ...memberLines(type),
    ],
    text,
    example: entryOf(type, written)?.example ?? [],
  };
}

function entryOf(type: GbClass, written: readonly Topic[]): Topic | undefined {
  const name = type.name.endsWith("[]") ? "Array" : type.name;
  return written.find(({ names }) => names.includes(name));
}

export function classTopics(): Topic[] {
  const written = writtenTopics("classes");
  const topic = (type: NativeClass) => classTopic(type, fromText(type.options.help ?? ""), written);
  return nativeClasses().map(topic);
}

function componentExample(component: Bytes, written: readonly Topic[]): Topic["example"] {
  return written.find(({ names }) => names.includes(component))?.example ?? [];
}

/** None of them is read for this. */
export function componentTopics(): Topic[] {
  const written = writtenTopics("classes");
  return [...ENTRIES].filter(([, { classes }]) => classes).map(([name, { classes, omitted }]) => ({
    names: [name],
    usage: [`Use "${name}"`],
    text: `Adds ${classes!.join(", ")}.${omitted ? ` Left out: ${omitted.join(", ")}.` : ""}`,
    example: componentExample(name, written),
  }));
}

/** Help knows a component's class without its `Use`. */
function componentClassTopic(name: Bytes): Topic | undefined {
  const type = componentClass(name, ENTRIES.keys());
  if (!type) return undefined;
  const [component, written] = [componentWith(name, ENTRIES.keys())!, writtenTopics("classes")];
  const topic = classTopic(type, fromText(type.options.help ?? ""), written);
  const usage = [`Use "${component}"`, ...topic.usage];
  return { ...topic, usage, example: componentExample(component, written) };
}

function memberTopic(type: GbClass, member: Member): Topic {
  const key = lowerCase(member.name.replace(/\$$/, ""));
  const lines = entryOf(member.owner, writtenTopics("classes"))?.text.split("\n") ?? [];
  const line = lines.find((line) => lowerCase(line.split(": ")[0]).split(", ").includes(key));
  const kind = `${member.isStatic ? "static " : ""}${member.kind}`;
  return {
    names: [`${type.name}.${member.name}`],
    usage: [`${type.name}.${declaration(member)}`],
    text: line?.slice(line.indexOf(": ") + 2) ?? `A ${kind}; see 'help ${member.owner.name}'.`,
    example: [],
  };
}

/** What is too numerous to list: `String[]`, `File.Load`, `Array.Sort`. */
export function unlistedTopic(name: Bytes): Topic | undefined {
  const [, owner, memberName] = /^(\w+(?:\[\])*)(?:\.([\w$]+))?$/.exec(name) ?? [];
  if (owner === undefined) return undefined;
  if (memberName === undefined && !owner.endsWith("[]")) return componentClassTopic(owner);
  const type = findClass(lowerCase(owner) === "array" ? "String[]" : owner);
  if (memberName === undefined) {
    const text = "An array, whose indexes count from 0.";
    return type && classTopic(type, text, writtenTopics("classes"));
  }
  const having = type?.member(memberName) ? type : componentClass(owner, ENTRIES.keys());
  const member = having?.member(memberName);
  return member && memberTopic(having!, member);
}
