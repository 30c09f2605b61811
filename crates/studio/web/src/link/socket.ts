import { signal } from "@preact/signals";
import type { Refused, ClientMessage, ServerMessage } from "../generated/protocol";
import { connection } from "../state/run";
import { timed } from "../view/meter";
import { readFrame, type Frame } from "./frame";

export const latestFrame = signal<Frame | null>(null);

let socket: WebSocket | undefined;
let lastTicket = 0;
const awaited = new Map<number, (refused: Refused | null) => void>();

export const failure = (message: string): Refused => ({
  ticket: null,
  cause: "failed",
  faults: [{ message, help: null, place: null }],
});

/** Connects, and does so again whenever the socket drops. */
export function connect(receive: (message: ServerMessage) => void, failures = 0) {
  const address = new URL("socket", location.href);
  address.protocol = address.protocol.replace("http", "ws");
  socket = new WebSocket(address);
  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    failures = 0;
    connection.value = "open";
  };
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) =>
    timed(() => {
      if (typeof data !== "string") return void (latestFrame.value = readFrame(data));
      const message = JSON.parse(data) as ServerMessage;
      const ticket = "ticket" in message ? message.ticket : null;
      if (ticket === null) return receive(message);
      awaited.get(ticket)?.(message.type === "refused" ? message : null);
      awaited.delete(ticket);
    });
  socket.onclose = () => {
    connection.value = "lost";
    for (const settle of awaited.values())
      settle(failure("The connection was lost before the server answered."));
    awaited.clear();
    setTimeout(() => connect(receive, failures + 1), Math.min(2000, 200 * 2 ** failures));
  };
}

/** Sends without waiting for an answer. Nothing is kept for later while the socket is down. */
export function send(request: ClientMessage) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
}

/** Resolves to the refusal, or to null once the request has been carried out. */
export function request(asked: ClientMessage): Promise<Refused | null> {
  if (socket?.readyState !== WebSocket.OPEN) return Promise.resolve(failure("The studio is not connected."));
  const ticket = ++lastTicket;
  socket.send(JSON.stringify({ ...asked, ticket }));
  return new Promise((resolve) => awaited.set(ticket, resolve));
}
