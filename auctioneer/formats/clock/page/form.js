// The clock's bid: a number of lots for each product, and what that would mean.
import { figures, fill, html, note } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { callBefore, movement, price, stateTag } from "./board.js";
import { say } from "./words.js";

export const total = (amounts) => amounts.reduce((sum, amount) => sum + amount, 0);

// Not `quantities[name]`, which finds something for a product called "constructor".
export const lotsIn = (offer, name) => new Map(Object.entries(offer.quantities)).get(name) ?? 0;

/** The limit that an offer breaks, in plain words. */
export function breach(offer, call) {
  const names = Object.keys(call.prices);
  if (total(names.map((name) => lotsIn(offer, name))) > call.eligibility) {
    return say("overEligibility", { lots: call.eligibility });
  }
  const product = names.find((name) => lotsIn(offer, name) < call.restricted[name]);
  return product === undefined ? null : say("restrictedLots", { product, lots: call.restricted[product] });
}

export class BidForm {
  constructor({ auction, brief }) {
    this.currency = auction.currency;
    this.blocks = brief?.blocks;
    this.rows = auction.products.map(productRow);
    this.limits = html("dl", { class: "figures" });
    this.outlook = html("p", { id: "outlook", "aria-live": "polite" });
    this.node = html("div", {}, this.rows.map((row) => row.node), this.limits, this.outlook);
  }

  /** A round begins. `offer` is one that the seat has made in it already. */
  open({ round, call }, offer) {
    Object.assign(this, { round, call });
    // With no last offer and one product, a careless press should not give everything up.
    const untouched = this.rows.length === 1 && !total(Object.values(call.previous));
    for (const { name, input } of this.rows) {
      input.value = offer ? lotsIn(offer, name) : untouched ? call.eligibility : call.previous[name];
    }
  }

  get draft() {
    return this.rows.map(({ input }) => input.value);
  }

  set draft(texts) {
    this.rows.forEach(({ input }, index) => (input.value = texts[index]));
  }

  /** The `offer`, or else a `fault`. "1.000" is one to some and a thousand to others. */
  read() {
    const unread = this.rows.find(({ input }) => !isWhole(input));
    if (unread) return { fault: say("notWhole", { product: unread.name }) };
    return { offer: { quantities: Object.fromEntries(this.rows.map(({ name, input }) => [name, Number(input.value)])) } };
  }

  refresh(history) {
    const { call } = this;
    const before = callBefore(history, this.round);
    for (const { name, input, state, quote, unit } of this.rows) {
      const lots = call.restricted[name];
      fill(state, stateTag(name, call));
      fill(quote, price(call.prices[name], this.currency), html("div", { class: "quiet" }, movement(name, call, before)));
      fill(unit, lots ? say("atLeast", { lots: number(lots) }) : say("lotsHere"));
      input.setAttribute("aria-invalid", !isWhole(input) || Number(input.value) < lots);
    }
    const restricted = total(Object.values(call.restricted));
    fill(this.limits, figures([
      [say("eligibility"), number(call.eligibility)],
      [say("free"), number(call.eligibility - restricted)],
      [say("restricted"), number(restricted)],
    ]));
    note(this.outlook, ...this.foresee());
  }

  foresee() {
    const { offer, fault } = this.read();
    const problem = fault ?? breach(offer, this.call);
    if (problem) return ["warning breach", problem];
    if (!this.call.eligibility) return ["", say("outOfLots")];
    const lots = this.call.eligibility - total(Object.values(offer.quantities));
    const givenUp = lots ? html("strong", {}, say("givesUp", { lots })) : say("givesUpNone");
    if (!this.blocks) return [lots ? "warning" : "", givenUp];
    const earned = profit(offer, this.call.prices, this.blocks);
    const amount = `${this.currency}\u00a0${money(Math.abs(earned))}`;
    return [lots ? "warning" : "", [givenUp, " ", say(earned < -0.004 ? "loses" : "earns", { amount })]];
  }
}

const isWhole = (input) => /^\d{1,15}$/.test(input.value);

function productRow({ name, start, months }, index) {
  const id = (part) => `${part}-${index}`;
  const input = html("input", {
    id: id("lots"),
    type: "number",
    inputmode: "numeric",
    min: 0,
    step: 1,
    autocomplete: "off",
    "aria-describedby": ["state", "quote", "unit"].map(id).join(" "),
    focus: () => input.select(),
    wheel: () => input.blur(), // scrolling past must not change the bid
  });
  const state = html("span", { id: id("state") });
  const quote = html("div", { id: id("quote") });
  const unit = html("div", { id: id("unit"), class: "quiet" });
  const node = html(
    "div",
    { class: "product" },
    html("label", { for: id("lots"), class: "product-name" }, name),
    state,
    start && html("span", { class: "quiet" }, " ", say("period", { start, months })),
    html("div", { class: "row" }, quote, html("div", { class: "entry" }, input, unit)),
  );
  return { name, node, input, state, quote, unit };
}

/** The blocks come cheapest first. */
function profit(offer, prices, blocks) {
  const sold = Object.entries(offer.quantities);
  let unserved = total(sold.map(([, lots]) => lots));
  let earned = total(sold.map(([name, lots]) => lots * prices[name]));
  for (const { lots, cost } of blocks) {
    earned -= Math.min(lots, unserved) * cost;
    unserved = Math.max(unserved - lots, 0);
  }
  return earned;
}
