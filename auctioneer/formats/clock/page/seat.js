// The clock's part of a seat's page.
import { awardsTable } from "../static/awards.js";
import { chart } from "../static/chart.js";
import { html, table } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { say as sayShared } from "../static/words.js";
import { pricePlot } from "./board.js";
import { breach, entry, lotsIn, total } from "./limits.js";
import { say } from "./words.js";

export { BidForm } from "./form.js";

const MOST_HISTORY_ROWS = 100;
const OPTIONS = ["revealed_preference", "protect_demand", "exit_prices", "load_caps", "switch_limit", "suspension", "phase_two"];

const names = (welcome) => welcome.auction.products.map(({ name }) => name);

/** An offer as the form would send it. Another bidder for the seat may have left products out. */
export const complete = (offer, welcome) => ({
  quantities: Object.fromEntries(names(welcome).map((name) => [name, lotsIn(offer, name)])),
  ...Object.fromEntries(["exits", "steps"].filter((kind) => Object.keys(offer[kind] ?? {}).length).map((kind) => [kind, offer[kind]])),
});

export function describe(offer, welcome) {
  const spell = (steps) => steps.map(({ lots, price }) => say("lotsAtPrice", { lots: number(lots), price: money(price) })).join("; ");
  const part = (product) => {
    const [lots, exits, steps] = [lotsIn(offer, product), entry(offer.exits, product), entry(offer.steps, product)];
    const prices = steps?.length ? spell(steps) : exits?.length && say("leaving", { steps: spell(exits) });
    return (lots || prices) && say("lotsOf", { product, lots }) + (prices ? ` (${prices})` : "");
  };
  return names(welcome).map(part).filter(Boolean).join(", ") || say("noLots");
}

/** Why the auctioneer refused an offer, if we have our own words for it. */
export const explain = (offer, call) => breach(offer, call);

export const announce = (call) =>
  [...(call.phase === 2 ? [say("phaseTwo")] : []), ...Object.entries(call.prices).map(([name, price]) => `${name}: ${money(price)}`)].join(". ");

export const rules = ({ auction: { products, terms } }) => [
  say("ruleSell"),
  say(terms.phase_two ? "ruleFallToPhaseTwo" : "ruleFall"),
  terms.surplus === "ration" && say("ruleRation"),
  !terms.revealed_preference && say("ruleEligibility"),
  products.length > 1 && say("ruleSwitch"),
  ...OPTIONS.map((option) => terms[option] && say(option)),
  say(terms.missed_bid),
];

export function brief({ brief: { blocks }, auction }, prices) {
  const best = prices && Math.max(...Object.values(prices));
  const margin = (cost) => html("span", { class: best < cost ? "tag bad" : "tag good" }, money(best - cost));
  return [
    html("h2", {}, say("brief")),
    table({
      title: say("brief"),
      columns: [say("plant"), say("lots"), `${say("cost")} (${auction.currency}/MWh)`, ...(prices ? [say("margin")] : [])],
      rows: blocks.map(({ lots, cost }, index) => [index + 1, number(lots), money(cost), ...(prices ? [margin(cost)] : [])]),
    }),
    html("p", { class: "quiet" }, say("capacity", { lots: total(blocks.map(({ lots }) => lots)) })),
  ];
}

export function history(welcome, openRound) {
  const { history: rows, auction } = welcome;
  if (!rows.length) return null;
  const stillOpen = openRound?.round > rows[rows.length - 1].round;
  const lots = names(welcome).map((name) => ({ name, points: rows.map((row) => [row.round, lotsIn(row.offer, name)]) }));
  const cells = ({ round, call, offer, source }) => [
    source === "default" ? say("missedMark", { round }) : round,
    ...names(welcome).map((name) => say("lotsAtPrice", { lots: number(lotsIn(offer, name)), price: money(call.prices[name]) })),
  ];
  return [
    html("h2", {}, say("history")),
    chart(pricePlot(stillOpen ? [...rows, openRound] : rows, auction), 320, 170),
    chart({ title: say("lotsByRound"), lines: lots, from_zero: true }, 320, 150),
    table({
      title: say("history"),
      columns: [sayShared("round"), ...names(welcome)],
      rows: rows.slice(-MOST_HISTORY_ROWS).reverse().map(cells),
    }),
  ];
}

export const awards = (won, welcome) => awardsTable(won, welcome, say("lots"));
