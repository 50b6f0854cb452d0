// gb.net: sockets and the names of hosts.
import type { NativeClass } from "../../../runtime/classes.ts";
import { DNS_CLIENT } from "./dns.ts";
import { SERVER_SOCKET } from "./server.ts";
import { SOCKET } from "./socket.ts";
import { NET } from "./status.ts";
import { UDP_SOCKET } from "./udp.ts";

export const CLASSES: NativeClass[] = [DNS_CLIENT, NET, SERVER_SOCKET, SOCKET, UDP_SOCKET];
