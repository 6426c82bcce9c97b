// The operator's console: what it shows. `orders.js` has what it does.
import * as format from "../format/board.js";
import { chart } from "./chart.js";
import { byId, figures, fill, html, show, table } from "./dom.js";
import { number } from "./language.js";
import { fromLink, tab } from "./memory.js";
import { Orders } from "./orders.js";
import { watch } from "./watch.js";
import { say } from "./words.js";

const MOST_AWAITED_NAMED = 8;

const token = fromLink("token") ?? tab.recall("console") ?? "";
// Out of the address bar, in case this screen is projected.
if (tab.keep("console", token)) history.replaceState(null, "", location.pathname);

const orders = new Orders(token);
const seatRows = new Map();

function draw(view, changes) {
  const { round, closed, paused, repeats } = (orders.view = view);
  byId("body").hidden = false;
  Object.assign(byId("projector"), { href: view.projector, hidden: Boolean(closed) });
  byId("controls").hidden = byId("notice-form").hidden = Boolean(closed);
  byId("start").hidden = round > 0;
  for (const id of ["pause", "add-time", "close", "rewind"]) byId(id).hidden = !round;
  fill(byId("pause"), paused ? "Resume" : "Pause");
  byId("pause").classList.toggle("primary", paused);
  const repeating = repeats && `It repeats round ${repeats}.`;
  show(byId("reason"), view.summary ? `It ended because ${view.summary.reason}.` : repeating);
  fill(byId("prices"), format.board(view));
  drawDoor(view);
  drawSeats(view);
  if (changes.plots) fill(byId("charts"), view.plots.map((plot) => chart(plot, plot.wide ? 780 : 380, 210)));
  if (changes.acts) drawActs(view.acts);
  if (changes.summary) drawResults(view);
}

function drawDoor({ door_open, join, closed, round }) {
  byId("door").hidden = door_open === null || Boolean(closed);
  fill(byId("door-toggle"), door_open ? "Keep newcomers out" : "Let newcomers in");
  const robots = round ? "A newcomer takes over from a robot." : "At the start, robots take the empty seats.";
  fill(
    byId("invitation"),
    join && html("img", { class: "qr", src: join.qr, alt: "The QR code for joining" }),
    html(
      "div",
      {},
      join && [html("div", {}, join.address), html("div", { class: "code" }, join.code)],
      html("div", { class: "quiet" }, robots),
    ),
  );
}

function drawSeats({ counts, seats, round, closed, door_open }) {
  const share = (count) => `${number(count)} of ${number(counts.seats)}`;
  fill(byId("counts"), figures([
    ...(closed ? [] : [["Online", share(counts.online)]]),
    ...(round && !closed ? [["Have bid", number(counts.bid)], ["Awaited", number(counts.awaited)]] : []),
    ...(door_open === null ? [] : [[round ? "Robots" : "Empty", number(counts.robots)]]),
  ]));
  const due = seats.filter(({ bid }) => bid === "due").map(({ seat, nickname }) => nickname ?? seat);
  const few = due.length > 0 && counts.awaited <= MOST_AWAITED_NAMED;
  fill(byId("awaited"), few && `Waiting for ${due.join(", ")}.`);
  const left = counts.seats - seats.length;
  fill(byId("more-seats"), left > 0 && `And ${number(left)} more. Those awaited or offline come first.`);
  // Rows are kept, so that a button keeps the focus while bids come in.
  const rows = seats.map((seat) => seatRow(seat, closed));
  const list = byId("seats");
  if (rows.length !== list.children.length || rows.some((row, index) => row !== list.children[index])) {
    list.replaceChildren(...rows);
  }
}

function seatRow({ seat, nickname, claimed, online, bid }, closed) {
  if (!seatRows.has(seat)) {
    seatRows.set(seat, html("li", {}, html("span", { class: "who" }), html("span"), html("span")));
  }
  const [who, state, actions] = seatRows.get(seat).children;
  const name = nickname ?? seat;
  const tag = (kind, text) => [html("span", { class: `tag ${kind}` }, text), " "];
  const button = (text, click) => [html("button", { "aria-label": `${text}: ${name}`, click }, text), " "];
  fill(who, name, nickname && [" ", html("span", { class: "quiet" }, seat)]);
  fill(state, !closed && [
    bid && (bid === "in" ? tag("good", "has bid") : tag("warning", "awaited")),
    online ? tag("", "online") : tag("bad", "offline"),
  ]);
  fill(actions, !closed && [
    button("New token", () => orders.newToken(seat, name)),
    claimed && button("Remove", () => orders.vacate(seat, name)),
  ]);
  return seatRows.get(seat);
}

function drawActs(acts) {
  const time = (at) => html("span", { class: "quiet" }, `${new Date(at).toLocaleTimeString()} `);
  fill(byId("acts"), acts.map(({ at, text }) => html("li", {}, time(at), text)).reverse());
  byId("log").hidden = !acts.length;
}

function drawResults({ summary, debrief }) {
  const exhibit = (part) => [html("h2", {}, part.title), table(part), html("p", { class: "quiet" }, part.note)];
  fill(byId("summary"), summary.exhibits.map((part) => html("section", { class: "card" }, exhibit(part))));
  const present = () => byId("debrief").requestFullscreen();
  show(byId("debrief"), debrief && [
    html(
      "div",
      { class: "row" },
      html("dl", { class: "figures" }, figures(Object.entries(debrief.figures))),
      document.fullscreenEnabled && html("button", { click: present }, "Present the debrief"),
    ),
    exhibit(debrief.exhibit),
  ]);
}

watch(token, draw, (state) => {
  byId("link").className = `tag ${state === "connected" ? "good" : "warning"}`;
  show(byId("link"), state && state !== "bad_token" && say(state));
  if (state !== "bad_token") return;
  byId("body").hidden = true;
  fill(byId("alert"), "This is not the console's link. Open the one that the auctioneer printed.");
});
