// A sealed-bid auction's public face: the contract, the reserve, and at the end the price paid.
import { html } from "../static/dom.js";
import { money } from "../static/language.js";
import { say } from "./words.js";

export const heading = (product, call) => [
  html("span", { class: "product-name" }, product.name),
  html("span", { class: "tag good" }, say(call.payment)),
  html("div", { class: "quiet" }, say(product.start ? "delivery" : "size", product)),
];

const figure = (name, amount, currency) => [
  html("div", {}, say(name)),
  html("div", { class: "price" }, money(amount), "\u00a0", html("small", {}, `${currency}/MWh`)),
];

export const reserve = ({ reserve_price }, currency) =>
  reserve_price === null ? html("div", {}, say("noReserve")) : figure("reserve", reserve_price, currency);

export const silence = ({ failed_reserves: failed }) =>
  failed.length > 0 && say("silence", { price: money(failed[failed.length - 1]) });

const pricePaid = (closed) => Object.values(closed?.prices ?? {})[0];

export function board({ products: [product], currency, call, closed }) {
  const paid = pricePaid(closed);
  const state = !closed
    ? [reserve(call, currency), html("div", { class: "quiet" }, silence(call))]
    : paid === undefined
      ? say("unsold")
      : figure("paid", paid, currency);
  const rule = !closed && html("div", { class: "quiet" }, say(call.payment === "first" ? "ruleFirst" : "ruleSecond"));
  return html("div", { class: "prices" }, html("div", {}, heading(product, call), rule), html("div", {}, state));
}

/** Empty until the auction has been repeated. */
export function pricePlot(history, { currency, closed }) {
  const points = history.length > 1 ? history.map(({ round, call }) => [round, call.reserve_price]) : [];
  const paid = pricePaid(closed);
  return {
    title: say("reserveByRound"),
    unit: `${currency}/MWh`,
    lines: [{ name: say("reserve"), points }],
    marks: paid === undefined ? [] : points.slice(-1).map(([round]) => [round, paid]),
    marks_name: say("paid"),
  };
}
