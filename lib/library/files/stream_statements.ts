import type { Bytes } from "../../os/bytes.ts";
import type { Builtin, Operations } from "../../runtime/builtin.ts";
import { nullObject, typeMismatch } from "../../runtime/errors.ts";
import { Boxed, type Long, typeName, typeOf, type Variant } from "../../runtime/types.ts";
import { streamClosed, writeError } from "../streams/failures.ts";
import { readMemory } from "../memory/memory.ts";
import { lock, open, openMemory, openNull, openPipe, openString } from "./open.ts";
import { defaults } from "./standard.ts";
import type { Stream } from "../streams/stream.ts";
import { StringChannel } from "../streams/virtual_channels.ts";

type MaybeStream = Stream | null;

export function inputOf(stream: MaybeStream): Stream {
  return stream ?? defaults.input.current;
}

export function outputOf(stream: MaybeStream): Stream {
  return stream ?? defaults.output.current;
}

/** Gives the text of a string stream. */
function close(stream: MaybeStream): Bytes {
  if (!stream) nullObject();
  if (stream.isClosed) streamClosed();
  const { channel } = stream;
  stream.Close();
  return channel instanceof StringChannel ? channel.text : "";
}

function flush(stream: MaybeStream = null): void {
  outputOf(stream).Send();
  outputOf(stream).flush();
}

/** A negative length is the most to read, of what is there without waiting for more. */
function readBytes(stream: MaybeStream, length: number): Bytes {
  const { channel } = inputOf(stream);
  if (length >= 0) return channel.readExactly(length);
  return channel.isStored ? channel.readUpTo(-length) : channel.readSome(-length);
}

function peekBytes(stream: MaybeStream, length: number): Bytes {
  const bytes = readBytes(stream, length);
  inputOf(stream).channel.putBack(bytes);
  return bytes;
}

function writeBytes(stream: MaybeStream, data: Variant, length = -1): void {
  if (data instanceof Boxed && data.type === "Pointer") {
    return outputOf(stream).write(readMemory(data.value, length) ?? writeError());
  }
  const bytes = data ?? "";
  if (typeof bytes !== "string") typeMismatch("String", typeName(typeOf(data)));
  outputOf(stream).write(length < 0 ? bytes : bytes.slice(0, length).padEnd(length, "\0"));
}

function seek(stream: MaybeStream, position: Long): void {
  const { channel } = stream ?? nullObject();
  channel.seek(Number(position) + (position < 0 ? channel.size() : 0));
}

const OPEN_PATH = "(Path As String, Mode As Integer, Optional Owner As Object) As File";

export const STREAM_OPERATIONS: Operations = {
  Open: { [OPEN_PATH]: open },
  OpenPipe: { [OPEN_PATH]: openPipe },
  OpenMemory: { "(Address As Pointer, Mode As Integer) As File": openMemory },
  OpenString: { "(Text As String, Mode As Integer) As File": openString },
  OpenNull: { "(Mode As Integer) As File": openNull },
  Close: { "(Stream As Stream) As String": close },
  Flush: { "(Optional Stream As Stream)": flush },
  LineInput: {
    "(Stream As Stream) As String": (stream: MaybeStream) => inputOf(stream).ReadLine(),
  },
  Input: {
    "(Stream As Stream) As Variant": (stream: MaybeStream) => inputOf(stream).channel.readWord(),
  },
  ReadBytes: { "(Stream As Stream, Length As Integer) As String": readBytes },
  Peek: { "(Stream As Stream, Length As Integer) As String": peekBytes },
  WriteBytes: { "(Stream As Stream, Data As Variant, Optional Length As Integer)": writeBytes },
  Seek: { "(Stream As Stream, Position As Long)": seek },
  Lock: { "(Path As String, Optional Wait As Float) As File": lock },
  Unlock: { "(Stream As Stream)": close },
  InputFrom: { "(Stream As Stream)": (stream: MaybeStream) => defaults.input.redirect(stream) },
  OutputTo: { "(Stream As Stream)": (stream: MaybeStream) => defaults.output.redirect(stream) },
  ErrorTo: { "(Stream As Stream)": (stream: MaybeStream) => defaults.error.redirect(stream) },
};

export const STREAM_FUNCTIONS: readonly Builtin[] = [
  {
    names: ["Eof"],
    forms: {
      "() As Boolean": () => defaults.input.current.channel.atEnd(),
      "(Stream As Stream) As Boolean": (stream: MaybeStream) =>
        (stream ?? nullObject()).channel.atEnd(),
    },
    help: "Whether a stream, by default the input, has nothing more to read. It waits to find out.",
    example: ["Print Eof(File.In)"],
  },
  {
    names: ["Lof"],
    forms: {
      "() As Long": () => defaults.input.current.channel.size(),
      "(Stream As Stream) As Long": (stream: MaybeStream) =>
        (stream ?? nullObject()).channel.size(),
    },
    help: "The length of a file, or how many bytes a pipe or a process can give without waiting.",
    example: ["Print Lof(File.In)"],
  },
  {
    names: ["Seek"],
    forms: {
      "(Stream As Stream) As Long": (stream: MaybeStream) =>
        (stream ?? nullObject()).channel.tell(),
    },
    help: "The position in a file of the next byte to be read or written, counted from 0.",
    example: ['Dim f As File = Open String "ab\\ncd"; f.ReadLine(); Print Seek(f)', "3"],
  },
];
