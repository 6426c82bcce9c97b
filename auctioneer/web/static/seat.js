// A seat's page. What is particular to the format comes from `format/seat.js`.
import * as format from "../format/seat.js";
import { Bidding, same } from "./bidding.js";
import { byId, figures, fill, html, note, show, table } from "./dom.js";
import { money, percent } from "./language.js";
import { device, fromLink } from "./memory.js";
import { Timer } from "./timer.js";
import { WORDS, say } from "./words.js";

const DOUBLE_TAP_MS = 600;
const NOTICES_SHOWN = 3;

const speak = (text) => fill(byId("spoken"), text);
const timer = new Timer(byId("timer"), (seconds) => speak(say("secondsLeft", { seconds })));
const bidding = new Bidding(fromLink("seat") ?? "", fromLink("token") ?? "", onChange);
let form = null;
let formRound = null;
let typingFault = null;
let release = null;

const draftKey = () => `draft ${bidding.welcome.auction.id} ${bidding.welcome.bidder}`;

/** A second tap must not land in the next round, which the first may have opened. */
function holdButton(held) {
  byId("submit").setAttribute("aria-disabled", held);
  clearTimeout(release);
  if (held) release = setTimeout(() => holdButton(false), DOUBLE_TAP_MS);
}

byId("submit").addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
byId("form").addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  if (byId("submit").getAttribute("aria-disabled") === "true") return;
  const { offer, fault } = form.read();
  typingFault = fault;
  fill(byId("alert")); // so that the same refusal is announced again
  if (fault) return draw();
  holdButton(true);
  bidding.submit(offer);
});

byId("nearest").addEventListener("click", () => {
  form.open(bidding.round, bidding.refusal.nearest);
  onEdit();
  byId("submit").focus();
});

byId("form").addEventListener("input", onEdit);

function onEdit() {
  typingFault = bidding.refusal = null;
  holdButton(false);
  device.keep(draftKey(), { round: formRound, draft: form.draft });
  drawBid();
}

function onChange(message) {
  if (message?.type === "round") onRound(message);
  if (bidding.closed || bidding.dismissal) timer.set(null);
  if (message?.type === "closed") speak(say("ended"));
  draw();
}

function onRound(news) {
  timer.set(news);
  if (news.round === formRound) return;
  if (!form) fill(byId("fields"), (form = new format.BidForm(bidding.welcome)).node);
  const saved = device.recall(draftKey());
  form.open(news, bidding.pending?.offer ?? news.standing);
  if (saved?.round === news.round) form.draft = saved.draft;
  speak(`${say("roundNumber", news)}. ${format.announce(news.call)}`);
  byId("rules").open &&= formRound !== null;
  [formRound, typingFault] = [news.round, null];
}

function draw() {
  const { welcome, round, closed, dismissal, online } = bidding;
  const live = !closed && !dismissal;
  byId("link").className = `tag ${online ? "good" : "warning"}`;
  show(byId("link"), live && say(online ? "connected" : welcome ? "reconnecting" : "connecting"));
  show(byId("ended"), dismissal && dismissed(dismissal));
  if (!welcome) return;
  const stage = closed ? say("ended") : round ? say("roundNumber", round) : say("notStarted");
  document.title = `${stage} · ${welcome.auction.name}`;
  fill(byId("stage"), !dismissal && stage);
  fill(byId("name"), welcome.auction.name);
  fill(byId("who"), welcome.nickname ? `${welcome.nickname} · ${welcome.bidder}` : welcome.bidder);
  drawNotices();
  fill(byId("repeats"), live && round?.repeats && say("repeats", { round: round.repeats }));
  byId("waiting").hidden = !live || round !== null;
  byId("form").hidden = !live || !round;
  if (live && round) drawBid();
  note(byId("earlier"), ...earlierRound());
  show(byId("result"), closed && result(closed, welcome));
  show(byId("brief"), welcome.brief && format.brief(welcome, closed?.prices ?? round?.call.prices));
  show(byId("history"), format.history(welcome, live ? round : null));
  drawRules(welcome);
}

function drawBid() {
  const { round, pending, refusal, online } = bidding;
  form.refresh(bidding.welcome.history);
  const refused = refusal && (format.explain(refusal.offer, round.call) ?? refusal.message);
  fill(byId("alert"), typingFault ?? (refused && say("refused", { message: refused })));
  byId("nearest").hidden = !refusal?.nearest;
  if (pending) return note(byId("status"), "warning", say(online ? "sending" : "queued"));
  if (!round.standing) return note(byId("status"), "", say(round.must_bid ? "noBid" : "noBidNeeded"));
  const offer = format.describe(round.standing, bidding.welcome);
  const unchanged = same(form.read().offer, format.complete(round.standing, bidding.welcome));
  if (round.seq === null) return note(byId("status"), "warning", say("inherited", { offer }));
  note(byId("status"), unchanged ? "good" : "warning", say(unchanged ? "accepted" : "edited", { offer }));
}

function drawNotices() {
  const node = byId("notices");
  const latest = [...bidding.notices].sort(([one], [other]) => one - other).slice(-NOTICES_SHOWN);
  // Only added to, or a screen reader would read the earlier ones again.
  for (const [number, text] of latest) {
    if (number > (node.lastChild?.dataset.number ?? 0)) {
      node.append(html("p", { class: "note warning", "data-number": number }, say("notice", { text })));
      node.scrollTop = node.lastChild.offsetTop;
    }
  }
  while (node.children.length > NOTICES_SHOWN) node.firstChild.remove();
}

function drawRules(welcome) {
  if (!byId("rules").hidden) return;
  const rules = [...format.rules(welcome), welcome.auction.terms.deadline === "hold" && say("holdRule")];
  fill(byId("rule-list"), rules.map((rule) => rule && html("li", {}, rule)));
  Object.assign(byId("rules"), { hidden: false, open: true });
}

/** What became of the last round that closed. */
function earlierRound() {
  const { welcome, outbox, dismissal } = bidding;
  const row = welcome.history.slice(-1)[0];
  if (!row || dismissal) return ["", null];
  const late = row.round === outbox.late;
  if (!late && (row.source === "carried" || (row.source === "sent" && row.round < outbox.since))) return ["", null];
  const word = late ? "late" : row.source === "sent" ? "counted" : "missed";
  const text = say(word, { round: row.round, offer: format.describe(row.offer, welcome) });
  return [word === "counted" ? "quiet" : "bad", text];
}

function dismissed(code) {
  const action = code === "replaced"
    ? html("button", { class: "primary full", click: () => location.reload() }, say("useHere"))
    : bidding.welcome?.nickname && html("a", { class: "button full", href: "./" }, say("joinAgain"));
  if (code === "bad_token" && device.recall("seat")?.token === fromLink("token")) device.keep("seat", null);
  return [html("p", { role: "alert" }, say(code)), action];
}

function result({ status, prices, awards, debrief, statement }, welcome) {
  const sum = (amount) => `${welcome.auction.currency} ${money(amount)}`;
  const rows = Object.entries(prices).map(([product, price]) => [product, money(price)]);
  return [
    status in WORDS && html("p", { class: "note warning" }, say(status)),
    html("h2", {}, say("awards")),
    awards.length ? format.awards(awards, welcome) : html("p", {}, say("wonNothing")),
    statement && format.statement(statement, welcome),
    awards.length < rows.length && !["cancelled", "suspended"].includes(status) && [
      html("h2", {}, say("finalPrices")),
      table({ title: say("finalPrices"), columns: [say("product"), say("price")], rows }),
    ],
    debrief && [
      html("h2", {}, say("debrief")),
      html("dl", { class: "figures" }, figures([
        [say("profit"), sum(debrief.profit)],
        [say("straightforward"), sum(debrief.straightforward_profit)],
        ...(debrief.rank ? [[say("rank"), say("rankOf", debrief)]] : []),
        [say("competitivePrice"), money(debrief.competitive_price)],
        [say("efficiency"), percent(debrief.efficiency)],
      ])),
    ],
  ];
}

draw();
