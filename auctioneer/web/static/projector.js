// What a whole room may see.
import * as format from "../format/board.js";
import { chart } from "./chart.js";
import { byId, fill, html, show } from "./dom.js";
import { fromLink } from "./memory.js";
import { watch } from "./watch.js";
import { WORDS, say } from "./words.js";

const LONG_NOTICE_LETTERS = 140;

function draw(view) {
  const { round, closed, join, repeats } = view;
  const notice = view.notices.slice(-1)[0];
  fill(
    byId("notice"),
    closed
      ? closed.status in WORDS && say(closed.status)
      : [repeats && html("div", {}, say("repeats", { round: repeats })), notice && say("notice", { text: notice })],
  );
  byId("notice").classList.toggle("long", byId("notice").textContent.length > LONG_NOTICE_LETTERS);
  byId("board").hidden = Boolean(join) && !round && !closed;
  fill(byId("prices"), format.board(view));
  const drawing = chart(format.pricePlot(view.history, view), 520, join ? 170 : 250);
  show(byId("chart"), drawing);
  byId("prices").style.gridColumn = drawing ? "" : "1 / -1";
  byId("lobby").classList.toggle("small", round > 0);
  show(byId("lobby"), join && !closed && invitation(join, view.nicknames));
  fitPrices();
}

function fitPrices() {
  const card = byId("prices");
  for (let fit = 1; fit > 0.2; fit *= 0.9) {
    card.style.setProperty("--fit", fit);
    if (card.scrollHeight <= card.clientHeight && card.scrollWidth <= card.clientWidth) return;
  }
}

addEventListener("resize", fitPrices);

const invitation = ({ qr, address, code }, nicknames) => [
  html("img", { class: "qr", src: qr, alt: "QR" }),
  html(
    "div",
    {},
    html("p", {}, say("scanOrOpen")),
    html("p", { class: "address" }, address.replace(/\/$/, "")),
    html("p", {}, say("andType")),
    html("p", { class: "code" }, code),
    html("p", { class: "count quiet" }, say("joined", { count: nicknames.length })),
    html("ul", { class: "names" }, nicknames.map((name) => html("li", { class: "tag good" }, name)).reverse()),
  ),
];

watch(fromLink("token"), draw, (state) => {
  show(byId("link"), state === "reconnecting" && say(state));
  if (state === "bad_token") fill(byId("notice"), say(state));
});
