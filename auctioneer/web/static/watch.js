// Follows the auctioneer's view, for the console and the projector.
import { byId, fill } from "./dom.js";
import { Line } from "./line.js";
import { Timer } from "./timer.js";
import { say } from "./words.js";

/** `onLink` gets "connected", "reconnecting", "bad_token" or, after the close, null. */
export function watch(token, onView, onLink) {
  const view = {};
  const timer = new Timer(byId("timer"));
  const line = new Line("feed", {
    onOpen: () => line.send({ token }),
    onQuiet: () => {}, // the auctioneer speaks every few seconds, unasked
    onDown: () => onLink("reconnecting"),
    onMessage({ type, code, changes, seconds_left }) {
      if (code === "bad_token") {
        line.stop();
        timer.set(null);
        onLink(code);
      }
      if (type !== "view") return;
      const { name, round, closed, paused } = Object.assign(view, changes);
      if (closed) line.stop();
      timer.set(round && !closed ? { seconds_left, paused } : null);
      fill(byId("name"), (document.title = name));
      fill(byId("stage"), closed ? say("ended") : round ? say("roundNumber", view) : say("notStarted"));
      onLink(closed ? null : "connected");
      if (Object.keys(changes).length) onView(view, changes);
    },
  });
}
