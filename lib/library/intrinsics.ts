import type { Builtin } from "../runtime/builtin.ts";

/** Never called: the compiler writes the code of these functions itself. */
function compiled(): never {
  throw new Error("this function cannot be called with '...'");
}

export const INTRINSIC_FUNCTIONS: Builtin[] = [
  {
    names: ["IIf", "If"],
    forms: { "(Test As Boolean, IfTrue As Variant, IfFalse As Variant) As Variant": compiled },
    help: "One of two values, by a test. Both are evaluated.",
    example: ['Print IIf(2 > 1, "more", "less")', "more"],
  },
  {
    names: ["IsMissing"],
    forms: { "(Parameter As Variant) As Boolean": compiled },
    help: "Whether the call left out an optional parameter.",
    example: ["Sub Ask(Optional n As Integer) :; Print IsMissing(n) :; End :; Ask()", "True"],
  },
  {
    names: ["Eval"],
    forms: { "(Expression As String, Optional Variables As Collection) As Variant": compiled },
    help: "The value of an expression given as text. A collection supplies its variables.",
    example: ['Print Eval("width * 2", ["width": 21])', "42"],
  },
  {
    names: ["VarPtr"],
    forms: { "(Variable As Variant) As Pointer": compiled },
    help: "The address of a number variable, or of a copy of a string, for a C function.",
    example: ["Dim n As Integer = 7 :; Print Integer@(VarPtr(n))", "7"],
  },
];
