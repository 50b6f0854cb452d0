// The signatures of the members of arrays.
import { isObjectType, type Type } from "../../runtime/types.ts";

/** What every array has, whatever its items. */
export const BASE_MEMBERS: readonly string[] = [
  "Clear()",
  "Remove(Index As Integer, Optional Length As Integer)",
  "Resize(Size As Integer)",
  "Shuffle()",
  "ReadOnly As Boolean",
  "Read Bounds As Bounds",
  "Read Count As Integer",
  "Read Data As Pointer",
  "Read Dim As Integer",
  "Read Empty As Boolean",
  "Read Length As Integer",
  "Read Max As Integer",
  "Read Type As Integer",
];

const TYPED_MEMBERS = [
  "_new(Optional Size As Integer, ...)",
  "_get(Index As Integer, ...) As T",
  "_put(Value As T, Index As Integer, ...)",
  "_next() As T",
  "Add(Value As T, Optional Index As Integer)",
  "Copy(Optional Start As Integer, Length As Integer) As T[]",
  "Delete(Start As Integer, Optional Length As Integer) As T[]",
  "Extract(Start As Integer, Optional Length As Integer) As T[]",
  "Fill(Value As T, Optional Start As Integer, Length As Integer)",
  "Insert(Array As T[], Optional Pos As Integer) As T[]",
  "Pop() As T",
  "Push(Value As T)",
  "Reverse() As T[]",
  "Sort(Optional Mode As Integer) As T[]",
  "SortUsing(Order As Array, Optional Mode As Integer) As T[]",
  "First As T",
  "Last As T",
];

const STRING_MEMBERS = [
  "Exist(Value As String, Optional Mode As Integer) As Boolean",
  "ExistSorted(Value As String, Optional Mode As Integer) As Boolean",
  "Find(Value As String, Optional Mode As Integer, Start As Integer) As Integer",
  "FindSorted(Value As String, Optional Mode As Integer, Start As Integer) As Integer",
  "Join(Optional Separator As String, Escape As String) As String",
];

const STREAM_MEMBERS = [
  "Read(Stream As Stream, Optional Start As Integer, Length As Integer)",
  "Write(Stream As Stream, Optional Start As Integer, Length As Integer)",
];

const BYTE_MEMBERS = [
  "Static FromString(String As String) As T[]",
  "ToString(Optional Start As Integer, Length As Integer) As String",
];

function searches(...suffixes: string[]): string[] {
  return suffixes.flatMap((suffix) => [
    `Exist${suffix}(Value As T) As Boolean`,
    `Find${suffix}(Value As T, Optional Start As Integer) As Integer`,
  ]);
}

/** The members of an array class, in which `T` stands for the type of its items. */
export function membersFor(element: Type): string[] {
  if (element === "String") return [...TYPED_MEMBERS, ...STRING_MEMBERS];
  const members = [...TYPED_MEMBERS, ...searches("", "Sorted")];
  if (isObjectType(element)) return [...members, ...searches("ByRef", "ByRefSorted")];
  if (element === "Variant") return members;
  return [...members, ...STREAM_MEMBERS, ...(element === "Byte" ? BYTE_MEMBERS : [])];
}
