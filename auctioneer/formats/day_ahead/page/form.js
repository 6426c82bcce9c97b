// The day-ahead bid: steps for each product, or one set for all of them.
import { same } from "../static/bidding.js";
import { chart } from "../static/chart.js";
import { fill, html, note } from "../static/dom.js";
import { figure, stepsIn, total, typed } from "./amounts.js";
import { pricePlot, wanted } from "./board.js";
import { MOST_ROWS, StepList } from "./steps.js";
import { say } from "./words.js";

/** The limit that an offer breaks, in plain words. */
export function breach(offer, { demand, capacity = Infinity }) {
  const product = Object.keys(demand).find((name) => total(stepsIn(offer, name)) > capacity);
  return product === undefined ? null : say("overCapacity", { product, quantity: figure(capacity) });
}

export class BidForm {
  constructor({ auction, brief }) {
    this.auction = auction;
    this.names = auction.products.map(({ name }) => name);
    this.atCost = (brief?.blocks ?? []).map(({ quantity, cost }) => ({ quantity, price: cost }));
    this.alike = html("input", { type: "checkbox", input: () => this.arrange(this.lists[0].texts) });
    this.demand = html("div");
    this.body = html("div");
    this.outlook = html("p", { id: "outlook", "aria-live": "polite" });
    const choice = this.names.length > 1 && html("label", { class: "alike" }, this.alike, say("alike"));
    this.node = html("div", {}, this.demand, choice, this.body, this.outlook);
  }

  /** The round begins. `offer` is one that the seat has made in it already. */
  open({ call }, offer) {
    this.call = call;
    const steps = this.names.map((name) => (offer ? stepsIn(offer, name) : this.atCost));
    // A program's offer can be too long to edit here. It stands until it is replaced.
    const editable = steps.every((own) => own.length <= MOST_ROWS) ? steps : [[]];
    const alike = editable.every((own) => same(own, editable[0]));
    const texts = editable.map((own) => own.map(({ quantity, price }) => [typed(quantity), typed(price)]));
    this.draft = { alike, texts: alike ? texts.slice(0, 1) : texts };
    const figures = this.names.map((name) => html("li", {}, html("strong", {}, name), " ", wanted(call.demand[name])));
    fill(
      this.demand,
      chart(pricePlot([], { ...this.auction, call }), 320, 150),
      figures.length > 1 && html("details", {}, html("summary", {}, say("inFigures")), html("ul", {}, figures)),
    );
  }

  get draft() {
    return { alike: this.alike.checked, texts: this.lists.map((list) => list.texts) };
  }

  set draft({ alike, texts }) {
    this.alike.checked = alike;
    this.arrange(...texts);
  }

  /** A product with no texts of its own starts from the first one's. */
  arrange(...texts) {
    const titles = this.forAll ? [say("everyProduct")] : this.names;
    this.lists = titles.map((title, index) => {
      const list = new StepList(title, this.auction.currency, `about-${index}`);
      return Object.assign(list, { texts: texts[index] ?? texts[0] });
    });
    this.body.replaceChildren(...this.lists.map((list) => list.node));
  }

  get forAll() {
    return this.alike.checked && this.names.length > 1;
  }

  /** The `offer`, or else a `fault`. */
  read() {
    const readings = this.lists.map((list) => list.read());
    const offered = this.names.map((name, index) => [name, readings[this.forAll ? 0 : index].steps]);
    return readings.find(({ fault }) => fault) ?? { offer: { steps: Object.fromEntries(offered) } };
  }

  refresh() {
    const { demand, capacity } = this.call;
    const limit = capacity === undefined ? "" : say("capacity", { quantity: figure(capacity) });
    this.lists.forEach((list, index) => list.refresh(this.forAll ? limit : `${wanted(demand[this.names[index]])} ${limit}`));
    note(this.outlook, ...this.foresee());
  }

  foresee() {
    const { offer, fault } = this.read();
    const problem = fault ?? breach(offer, this.call);
    if (problem) return ["warning breach", problem];
    const quantity = total(this.forAll ? stepsIn(offer, this.names[0]) : Object.values(offer.steps).flat());
    if (!quantity) return ["warning", say("offersNothing")];
    return ["", say(this.forAll ? "offersEach" : "offersInAll", { quantity: figure(quantity) })];
  }
}
