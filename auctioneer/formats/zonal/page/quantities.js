// The clock's bid: a number of lots for each product, and what that would mean.
import { fill, html, note } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { callBefore, movement, place, price } from "./board.js";
import { lotsField } from "./fields.js";
import { beyond, breach, cost, isWhole, lotsIn, marginalCosts, peak, readLots, revenue, sum } from "./lots.js";
import { say } from "./words.js";

export class Quantities {
  constructor({ auction, brief }) {
    Object.assign(this, { auction, brief, rows: auction.products.map(productRow) });
    const isOwn = ({ name }) => !brief || brief.products.includes(name);
    const nodes = (rows) => rows.map((row) => row.node);
    // A seat with a brief has its own products first, so that they fit a phone.
    this.others = this.rows.filter((row) => !isOwn(row));
    this.fold = this.others.length > 0 && html("details", { class: "zonal-others" }, html("summary", {}, say("otherProducts")), nodes(this.others));
    this.node = html("div", {}, nodes(this.rows.filter(isOwn)), this.fold);
  }

  open({ round, call }, offer) {
    Object.assign(this, { round, call });
    const lots = (offer ?? call.earlier.slice(-1)[0])?.quantities;
    this.draft = this.rows.map(({ name }) => lotsIn(lots, name));
  }

  get draft() {
    return this.rows.map(({ input }) => input.value);
  }

  set draft(texts) {
    this.rows.forEach(({ input }, index) => (input.value = texts[index]));
    if (this.others.some(({ input }) => input.value !== "0")) this.fold.open = true;
  }

  read() {
    const { lots, fault } = readLots(this.rows);
    return fault ? { fault } : { offer: { quantities: lots } };
  }

  refresh(history, outlook) {
    const { call, auction, brief } = this;
    const before = callBefore(history, this.round);
    const { offer, fault } = this.read();
    const costs = new Map(offer && brief ? marginalCosts(offer.quantities, brief).map((next, index) => [brief.products[index], next]) : []);
    for (const { name, input, quote, unit } of this.rows) {
      fill(quote, price(call.prices[name], auction.currency), html("div", { class: "quiet" }, movement(name, call, before)));
      fill(unit, costs.has(name) ? say("nextCosts", { amount: money(costs.get(name)) }) : say("lotsHere"));
      input.setAttribute("aria-invalid", !isWhole(input));
    }
    const problem = fault ?? breach(offer, call);
    note(outlook, ...(problem ? ["warning breach", problem] : this.foresee(offer.quantities)));
  }

  foresee(lots) {
    const { call, auction, brief } = this;
    const figures = { peak: number(peak(lots, auction.products)) };
    const income = revenue(lots, call.prices);
    if (!brief) return ["", say("brings", { ...figures, amount: sum(income, auction) })];
    const problem = beyond(lots, auction.products, brief);
    if (problem) return ["warning", problem];
    const earned = income - cost(lots, brief);
    return ["", say(earned < -0.004 ? "loses" : "earns", { ...figures, amount: sum(Math.abs(earned), auction) })];
  }
}

function productRow(product, index) {
  const id = (part) => `${part}-${index}`;
  const input = lotsField({ id: id("lots"), "aria-describedby": `${id("quote")} ${id("unit")}` });
  const quote = html("div", { id: id("quote") });
  const unit = html("div", { id: id("unit"), class: "quiet" });
  const node = html(
    "div",
    { class: "product" },
    html("label", { for: id("lots"), class: "product-name" }, product.name),
    place(product),
    html("div", { class: "row" }, quote, html("div", { class: "entry" }, input, unit)),
  );
  return { name: product.name, node, input, quote, unit };
}
