// The day-ahead auction's public face: the demand, and at the close the prices. Never an offer.
import { html } from "../static/dom.js";
import { say as sayShared } from "../static/words.js";
import { figure, price, stairs, total } from "./amounts.js";
import { say } from "./words.js";

const MOST_DIALS = 25;
export const MOST_SPELT = 6;

const inAll = (demand) => (Array.isArray(demand) ? total(demand) : demand);

export const spelt = (steps) =>
  steps.map((step) => say("quantityAt", { quantity: figure(step.quantity), price: price(step.price) })).join("; ");

export function wanted(demand) {
  if (!Array.isArray(demand)) return say("demandOf", { quantity: figure(demand) });
  if (demand.length <= MOST_SPELT) return say("demandSteps", { steps: spelt(demand) });
  const prices = demand.map((step) => step.price).sort((one, other) => one - other);
  return say("demandUpTo", { quantity: figure(total(demand)), low: price(prices[0]), high: price(prices.pop()) });
}

export function board({ products, currency, call, closed }) {
  const large = (text, unit) => html("div", { class: "price" }, text, " ", html("small", {}, unit));
  const quiet = (text) => html("div", { class: "quiet" }, text);
  const reading = (name) => {
    const demand = call.demand[name];
    if (!closed) return [large(figure(inAll(demand)), "MWh"), quiet(say(Array.isArray(demand) ? "atMost" : "demand"))];
    return Object.hasOwn(closed.prices, name) ? large(price(closed.prices[name]), `${currency}/MWh`) : quiet(say("noTrade"));
  };
  const dial = ({ name }) => html("div", {}, html("span", { class: "product-name" }, name), reading(name));
  const count = products.length - MOST_DIALS;
  return html("div", { class: "prices" }, products.slice(0, MOST_DIALS).map(dial), count > 0 && quiet(say("more", { count })));
}

const demandPlot = (demand, currency) => ({
  title: say("demand"),
  unit: `${currency}/MWh`,
  x_title: "MWh",
  from_zero: true,
  lines: [{ name: say("demand"), points: stairs(demand, -1), dashed: true }],
});

/** Nothing, if there is only one number to show. */
export function pricePlot(history, { products, currency, call, closed }) {
  const names = products.map(({ name }) => name);
  if (names.length === 1) return Array.isArray(call.demand[names[0]]) && demandPlot(call.demand[names[0]], currency);
  const values = closed ? closed.prices : Object.fromEntries(names.map((name) => [name, inAll(call.demand[name])]));
  const points = names.flatMap((name, index) => (Object.hasOwn(values, name) ? [0.5, 1.5].map((edge) => [index + edge, values[name]]) : []));
  return {
    title: say(closed ? "pricesByProduct" : "demandByProduct"),
    unit: closed ? `${currency}/MWh` : "MWh",
    x_title: sayShared("product"),
    x_names: names,
    from_zero: true,
    lines: [{ name: closed ? sayShared("price") : say("demand"), points }],
  };
}
