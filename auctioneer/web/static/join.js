// The door: a join code and a nickname get a seat.
import { byId, fill, html, show } from "./dom.js";
import { ask, post } from "./line.js";
import { device, fromLink, randomText } from "./memory.js";
import { WORDS, say } from "./words.js";

const RETRY_MS = 2000;

// With the nickname it makes a ticket, by which a second try gets the seat that the first took.
const secret = device.recall("secret") ?? randomText();
device.keep("secret", secret);

const seatLink = ({ seat, token }) => `seat#${new URLSearchParams({ seat, token })}`;

async function open() {
  const about = await ask("about");
  fill(byId("status"), about.code ? say("unreachable") : !about.walk_in && say("noDoor"));
  if (about.code) return setTimeout(open, RETRY_MS);
  fill(byId("name"), (document.title = about.name));
  const saved = device.recall("seat");
  const back = saved?.auction === about.id && say("backToSeat", { name: saved.nickname });
  show(byId("back"), back && html("a", { class: "button primary full", href: seatLink(saved) }, back));
  byId("join").classList.toggle("primary", !back);
  byId("form").hidden = !about.walk_in;
  byId("code").value = fromLink("code") ?? "";
  byId("code-row").hidden = Boolean(fromLink("code"));
  byId("form").addEventListener("submit", (event) => join(event, about.id));
}

async function join(event, auction) {
  event.preventDefault();
  if (byId("status").hasChildNodes()) return;
  const nickname = byId("nickname").value.trim();
  fill(byId("alert"));
  fill(byId("status"), say("joining"));
  const ticket = `${secret} ${auction} ${nickname.toLowerCase()}`;
  const answer = await post("join", { code: byId("code").value, nickname, ticket });
  fill(byId("status"));
  if (!answer.code) {
    device.keep("seat", { ...answer, auction, nickname });
    return location.replace(seatLink(answer));
  }
  fill(byId("alert"), answer.code in WORDS ? say(answer.code) : answer.message);
  if (answer.code === "bad_code" && byId("code-row").hidden) {
    byId("code-row").hidden = false; // the QR code was an earlier auction's
    byId("code").value = "";
  }
}

open();
