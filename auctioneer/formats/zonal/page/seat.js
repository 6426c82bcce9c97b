// A zonal auction's part of a seat's page.
import { awardsTable } from "../static/awards.js";
import { chart } from "../static/chart.js";
import { figures, html, table } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { say as sayShared } from "../static/words.js";
import { pricePlot } from "./board.js";
import { lotsIn, spell, sum } from "./lots.js";
import { say } from "./words.js";

export { BidForm } from "./form.js";
export { breach as explain } from "./lots.js";

const MOST_HISTORY_ROWS = 100;
const MOST_HOURS_DRAWN = 168;

const isProxy = (offer) => offer.packages?.length > 0 || !offer.quantities;

/** An offer as the form would send it. Another bidder for the seat may have left products out. */
export function complete(offer, { auction }) {
  const all = (lots) => Object.fromEntries(auction.products.map(({ name }) => [name, lotsIn(lots, name)]));
  if (!isProxy(offer)) return { quantities: all(offer.quantities) };
  return { packages: offer.packages.map(({ quantities, cost }) => ({ quantities: all(quantities), cost })) };
}

export function describe(offer, { auction }) {
  if (!isProxy(offer)) return spell(offer.quantities, auction.products);
  const one = ({ quantities, cost }) => say("lotsFor", { lots: spell(quantities, auction.products), amount: sum(cost, auction) });
  return offer.packages.map(one).join(say("or")) || say("noPackages");
}

export const announce = (call) =>
  call.phase === 2 ? say("proxyPhase") : Object.entries(call.prices).map(([name, price]) => `${name}: ${money(price)}`).join(". ");

export const rules = ({ auction: { products, terms } }) => [
  [say("ruleSell"), profiles(products)],
  say("ruleMove", { cap: money(terms.price_cap), rounds: terms.max_rounds }),
  say("ruleActivity"),
  say("ruleMix"),
  say(terms.proxy ? "ruleProxy" : "rulePaid"),
  say("ruleMissed"),
];

function profiles(products) {
  const shapes = new Map(products.map(({ profile, weights }) => [profile, weights]));
  const lines = [...shapes].map(([name, weights]) => ({
    name,
    points: weights.slice(0, MOST_HOURS_DRAWN).map((weight, hour) => [hour + 1, weight]),
  }));
  const title = say(products[0].weights.length > MOST_HOURS_DRAWN ? "oneLotFirstWeek" : "oneLot");
  return chart({ title, unit: "MW", lines, from_zero: true, x_title: say("hour") }, 300, 150);
}

export function brief({ brief: { products, linear, quadratic, capacity }, auction }) {
  const rows = products.map((name, row) => [name, money(linear[row]), ...quadratic[row].map((slope) => (slope > 0 ? "+" : "") + money(100 * slope))]);
  return [
    html("h2", {}, say("brief")),
    table({
      title: say("brief"),
      columns: [sayShared("product"), `${say("firstLot")} (${auction.currency}/MWh)`, ...products],
      rows,
    }),
    html("p", { class: "quiet" }, say("capacity", { capacity: number(capacity) })),
  ];
}

export function history({ history: all, auction }, openRound) {
  const rows = all.filter(({ call }) => call.phase !== 2);
  if (!rows.length) return null;
  const stillOpen = openRound?.round > rows[rows.length - 1].round;
  const offered = auction.products.filter(({ name }) => rows.some(({ offer }) => lotsIn(offer.quantities, name)));
  const cells = ({ round, call, offer, source }) => [
    source === "default" ? say("missedMark", { round }) : round,
    ...offered.map(({ name }) => say("lotsAtPrice", { lots: number(lotsIn(offer.quantities, name)), price: money(call.prices[name]) })),
  ];
  return [
    html("h2", {}, say("history")),
    chart(pricePlot(stillOpen ? [...rows, openRound] : rows, auction), 320, 170),
    offered.length > 0 && table({
      title: say("history"),
      columns: [sayShared("round"), ...offered.map(({ name }) => name)],
      rows: rows.slice(-MOST_HISTORY_ROWS).reverse().map(cells),
    }),
  ];
}

export const awards = (won, welcome) => awardsTable(won, welcome, say("lots"));

export const statement = (sums, { auction }) =>
  html("dl", { class: "figures" }, figures(Object.entries(sums).map(([name, amount]) => [say(name), sum(amount, auction)])));
