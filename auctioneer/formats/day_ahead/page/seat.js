// The day-ahead auction's part of a seat's page.
import { same } from "../static/bidding.js";
import { chart } from "../static/chart.js";
import { html, table } from "../static/dom.js";
import { money } from "../static/language.js";
import { say as sayShared } from "../static/words.js";
import { figure, price, stairs, stepsIn, total } from "./amounts.js";
import { MOST_SPELT, spelt, wanted } from "./board.js";
import { breach } from "./form.js";
import { say } from "./words.js";

export { BidForm } from "./form.js";

const MOST_CURVES = 8;

const names = (welcome) => welcome.auction.products.map(({ name }) => name);

/** An offer as the form would send it. Another bidder for the seat may have left products out. */
export const complete = (offer, welcome) => ({
  steps: Object.fromEntries(names(welcome).map((name) => [name, stepsIn(offer, name)])),
});

/** Each product that has steps, with them; or one entry for all, if they are alike. */
function offered(offer, welcome) {
  const all = names(welcome).map((name) => [name, stepsIn(offer, name)]);
  const alike = all.length > 1 && all.every(([, steps]) => same(steps, all[0][1]));
  return (alike ? [[null, all[0][1]]] : all).filter(([, steps]) => steps.length);
}

export function describe(offer, welcome) {
  const parts = offered(offer, welcome);
  const every = parts.flatMap(([, steps]) => steps);
  const summed = (steps) => say("inSteps", { quantity: figure(total(steps)), steps: steps.length });
  const long = every.length > MOST_SPELT;
  if (long && parts.length > 1) return summed(every);
  const part = ([product, steps]) => say(product === null ? "inEvery" : "inProduct", { product, steps: (long ? summed : spelt)(steps) });
  return parts.map(part).join(" · ") || say("nothing");
}

/** Why the auctioneer refused an offer, if we have our own words for it. */
export const explain = (offer, call) => breach(offer, call);

export const announce = ({ demand }) =>
  Object.entries(demand).slice(0, MOST_SPELT).map(([name, quantity]) => `${name}: ${wanted(quantity)}`).join(" ");

export const rules = ({ auction: { terms } }) => [say("ruleOffer"), say("ruleMerit"), say(terms.price_rule), say("ruleSealed")];

export const brief = ({ brief: { blocks }, auction }) => [
  html("h2", {}, say("brief")),
  table({
    title: say("brief"),
    columns: [say("plant"), say("quantity"), `${say("cost")} (${auction.currency}/MWh)`],
    rows: blocks.map(({ quantity, cost }, index) => [index + 1, figure(quantity), price(cost)]),
  }),
  html("p", { class: "quiet" }, say("cheapestFirst")),
];

/** The seat's own supply curves, once the round has closed. */
export function history(welcome) {
  const row = welcome.history.slice(-1)[0];
  const parts = row ? offered(row.offer, welcome).slice(0, MOST_CURVES) : [];
  const lines = parts.map(([name, steps]) => ({ name: name ?? say("everyProduct"), points: stairs(steps, 1) }));
  return chart({ title: say("yourOffer"), unit: `${welcome.auction.currency}/MWh`, x_title: "MWh", from_zero: true, lines }, 320, 170);
}

export const awards = (won, { auction: { currency } }) =>
  table({
    title: sayShared("awards"),
    columns: [sayShared("product"), "MWh", say("priceIn", { currency }), say("paid", { currency })],
    rows: won.map((one) => [one.product, figure(Number(one.quantity.toFixed(3))), price(one.price), money(one.quantity * one.price)]),
  });
