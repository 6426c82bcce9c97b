// A WebSocket that notices when it has gone dead, and dials again until it is told to stop.

const QUIET_MS = 4000;
const ANSWER_MS = 6000;
const WAKE_ANSWER_MS = 3000;
const LONGEST_RETRY_MS = 3000;

export class Line {
  /** `peer` has onOpen, onMessage, onDown, and onQuiet(woken), which should provoke a message. */
  constructor(path, peer) {
    this.url = new URL(path, location.href).href.replace(/^http/, "ws");
    this.peer = peer;
    this.retryMs = 250;
    this.dial();
    addEventListener("online", () => this.wake());
    addEventListener("offline", () => this.socket && this.drop());
    document.addEventListener("visibilitychange", () => document.hidden || this.wake());
  }

  send(message) {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  stop() {
    this.stopped = true;
    this.hangUp();
  }

  dial() {
    this.socket = new WebSocket(this.url);
    this.socket.onopen = () => this.peer.onOpen();
    this.socket.onclose = () => this.drop();
    this.socket.onmessage = (event) => {
      this.retryMs = 250;
      this.after(QUIET_MS, () => this.probe(false));
      this.peer.onMessage(JSON.parse(event.data));
    };
    this.after(QUIET_MS + ANSWER_MS, () => this.drop());
  }

  probe(woken) {
    this.after(woken ? WAKE_ANSWER_MS : ANSWER_MS, () => this.drop());
    this.peer.onQuiet(woken);
  }

  wake() {
    if (this.stopped) return;
    if (!this.socket) this.dial();
    else if (this.socket.readyState === WebSocket.OPEN) this.probe(true);
  }

  drop() {
    this.hangUp();
    // At random, so that a whole class does not come back as one.
    this.after(this.retryMs * (0.5 + Math.random() / 2), () => this.dial());
    this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS);
    this.peer.onDown();
  }

  hangUp() {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onopen = this.socket.onclose = this.socket.onmessage = null;
    this.socket.close();
    this.socket = null;
  }

  after(milliseconds, action) {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, milliseconds);
  }
}

/** Resolves to the answer's fields, with `code` if it is a refusal. */
export async function ask(path, request = {}) {
  const patience = new AbortController();
  setTimeout(() => patience.abort(), 15000);
  try {
    return await (await fetch(path, { ...request, signal: patience.signal })).json();
  } catch {
    return { code: "unreachable" };
  }
}

export const post = (path, fields, headers) => ask(path, { method: "POST", headers, body: JSON.stringify(fields) });
