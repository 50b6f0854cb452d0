// What gb.util.web has besides JSON.
import type { Bytes } from "../../os/bytes.ts";
import { NativeClass } from "../../runtime/classes.ts";
import { decodeUrl, encodeUrl } from "../text/quoting.ts";

function encodePart(text: Bytes): Bytes {
  return encodeUrl(text).replaceAll("/", "%2F");
}

function decodePart(text: Bytes, keepPlus = false): Bytes {
  return decodeUrl(keepPlus ? text.replaceAll("+", "%2B") : text);
}

export const URL_CLASS: NativeClass = new NativeClass({
  name: "URL",
  help: "Percent-encodes one part of a URL, slashes too.",
  members: [
    "Static Decode(Path As String) As String",
    "Static Encode(Path As String) As String",
    "Static Quote(Path As String) As String",
    "Static Unquote(Path As String, Optional DoNotDecodePlus As Boolean) As String",
  ],
  omitted: "FromString Hash Host Password Path Port Protocol Query ToString User".split(" "),
  statics: { Decode: decodePart, Encode: encodePart, Quote: encodePart, Unquote: decodePart },
});
