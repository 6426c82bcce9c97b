// The clock's bid: a number of lots for each product, and what that would mean.
import { figures, fill, html, note } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { callBefore, excess, movement, price, stateTag } from "./board.js";
import { breach, entry, lotsIn, priceable, total } from "./limits.js";
import { Steps } from "./steps.js";
import { say } from "./words.js";

export class BidForm {
  constructor({ auction, brief }) {
    this.currency = auction.currency;
    this.terms = auction.terms;
    this.blocks = brief?.blocks;
    this.rows = auction.products.map(productRow);
    this.limits = html("dl", { class: "figures" });
    this.outlook = html("p", { id: "outlook", "aria-live": "polite" });
    this.node = html("div", {}, this.rows.map((row) => row.node), this.limits, this.outlook);
  }

  /** A round begins. `offer` is one that the seat has made in it already. */
  open({ round, call }, offer) {
    Object.assign(this, { round, call, kind: call.phase === 2 ? "steps" : "exits" });
    for (const { name, input, steps } of this.rows) {
      const lots = offer ? lotsIn(offer, name) : this.lastOffered(name);
      Object.assign(input, { value: lots, readOnly: call.phase === 2 });
      steps.open(this.kind, (call.last_prices ?? call.prices)[name], priceable(call, name, lots), entry(offer?.[this.kind], name));
    }
  }

  lastOffered(name) {
    const { previous, denied, restricted, eligibility, load_caps, earlier } = this.call;
    // With no last offer and one product, a careless press should not give everything up.
    const untouched = this.rows.length === 1 && !previous[name] && !earlier?.length;
    if (untouched) return Math.min(eligibility, entry(load_caps, name) ?? Infinity);
    return Math.max(previous[name] - (denied?.[name] ?? 0), restricted[name]);
  }

  get draft() {
    return this.rows.map(({ input, steps }) => [input.value, steps.draft]);
  }

  set draft(texts) {
    this.rows.forEach(({ input, steps }, index) => ([input.value, steps.draft] = texts[index]));
  }

  /** The `offer`, or else a `fault`. "1.000" is one to some and a thousand to others. */
  read() {
    const unread = this.rows.find(({ input }) => !isWhole(input));
    if (unread) return { fault: say("notWhole", { product: unread.name }) };
    const offer = { quantities: Object.fromEntries(this.rows.map(({ name, input }) => [name, Number(input.value)])) };
    const priced = [];
    for (const row of this.rows) {
      const span = priceable(this.call, row.name, Number(row.input.value));
      const { steps, fault } = span ? row.steps.read(span) : {};
      if (fault) return { fault };
      if (steps?.length) priced.push([row.name, steps]);
    }
    return { offer: priced.length ? { ...offer, [this.kind]: Object.fromEntries(priced) } : offer };
  }

  refresh(history) {
    const { call } = this;
    const before = callBefore(history, this.round);
    for (const { name, input, state, quote, unit, denial, steps } of this.rows) {
      const [lots, cap] = [call.restricted[name], entry(call.load_caps, name)];
      fill(state, stateTag(name, call));
      fill(quote, price(call.prices[name], this.currency), html("div", { class: "quiet" }, movement(name, call, before)), excess(name, call));
      fill(unit, lots && call.phase !== 2 ? say("atLeast", { lots: number(lots) }) : say("lotsHere"), cap >= 0 && say("atMost", { lots: number(cap) }));
      fill(denial, call.denied?.[name] > 0 && say(lots ? "deniedAndHeld" : "denied", { lots: call.denied[name] }));
      input.setAttribute("aria-invalid", !isWhole(input) || Number(input.value) < lots || Number(input.value) > cap);
      steps.refresh(isWhole(input) && priceable(call, name, Number(input.value)));
    }
    const restricted = total(Object.values(call.restricted));
    fill(this.limits, call.phase !== 2 && figures([
      [say("eligibility"), number(call.eligibility)],
      [say("free"), number(call.eligibility - restricted)],
      [say("restricted"), number(restricted)],
      ...(call.switch_limit >= 0 ? [[say("switchLimit"), number(call.switch_limit)]] : []),
    ]));
    note(this.outlook, ...this.foresee());
  }

  foresee() {
    const { offer, fault } = this.read();
    const problem = fault ?? breach(offer, this.call);
    if (problem) return ["warning breach", problem];
    if (!this.call.eligibility) return ["", say("outOfLots")];
    const lots = this.call.eligibility - total(Object.values(offer.quantities));
    const kind = lots && !this.terms.revealed_preference ? "warning" : "";
    if (!this.blocks) return [kind, this.consequence(lots)];
    const earned = profit(offer, this.call.prices, this.blocks);
    const amount = `${this.currency}\u00a0${money(Math.abs(earned))}`;
    return [kind, [this.consequence(lots), " ", say(earned < -0.004 ? "loses" : "earns", { amount })]];
  }

  consequence(lots) {
    if (this.call.phase === 2) return say("sealedRound");
    if (!lots) return say("givesUpNone");
    if (this.terms.revealed_preference) return say("leavesOut", { lots });
    const deniable = this.terms.protect_demand && total(Object.values(this.call.previous));
    return [html("strong", {}, say("givesUp", { lots })), deniable > 0 && [" ", say("mayBeDenied")]];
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
    "aria-describedby": ["state", "quote", "unit", "denial"].map(id).join(" "),
    focus: () => input.select(),
    wheel: () => input.blur(), // scrolling past must not change the bid
  });
  const state = html("span", { id: id("state") });
  const quote = html("div", { id: id("quote") });
  const unit = html("div", { id: id("unit"), class: "quiet" });
  const denial = html("p", { id: id("denial"), class: "note warning" });
  const steps = new Steps(name);
  const node = html(
    "div",
    { class: "product" },
    html("label", { for: id("lots"), class: "product-name" }, name),
    state,
    start && html("span", { class: "quiet" }, " ", say("period", { start, months })),
    html("div", { class: "row" }, quote, html("div", { class: "entry" }, input, unit)),
    denial,
    steps.node,
  );
  return { name, node, input, state, quote, unit, denial, steps };
}

/** The blocks come cheapest first. */
function profit(offer, prices, blocks) {
  const sold = Object.entries(offer.quantities);
  let unserved = total(sold.map(([, lots]) => lots));
  const steps = sold.flatMap(([name, lots]) => entry(offer.steps, name) ?? [{ lots, price: prices[name] }]);
  let earned = total(steps.map((step) => step.lots * step.price));
  for (const { lots, cost } of blocks) {
    earned -= Math.min(lots, unserved) * cost;
    unserved = Math.max(unserved - lots, 0);
  }
  return earned;
}
