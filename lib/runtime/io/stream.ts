import type { Bytes } from "../../os/bytes.ts";
import { GbObject, NativeClass } from "../classes.ts";
import type { Channel } from "./channel.ts";

export abstract class Stream extends GbObject {
  constructor(public channel: Channel) {
    super();
  }

  write(bytes: Bytes): void {
    this.channel.write(bytes);
  }

  flush(): void {
    this.channel.flush();
  }

  readLine(): Bytes | undefined {
    return this.channel.readUntil("\n");
  }
}

export const STREAM: NativeClass = new NativeClass({ name: "Stream", members: [] });
