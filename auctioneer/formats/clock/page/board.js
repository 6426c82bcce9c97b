// The clock's public face: prices, how they moved, and which products are open.
import { html } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { say } from "./words.js";

/** The call of the last round that counts before the open one. */
export const callBefore = (history, round) => history.filter((row) => row.round < round).pop()?.call;

export function stateTag(product, call) {
  if (call.phase === 2) return html("span", { class: "tag warning" }, say("phaseTwo"));
  const open = call.open.includes(product);
  return html("span", { class: open ? "tag good" : "tag" }, say(open ? "open" : "closed"));
}

export const price = (amount, currency) =>
  html("div", { class: "price" }, money(amount), " ", html("small", {}, `${currency}/MWh`));

export function movement(product, call, before) {
  if (call.phase === 2) return say("ceiling");
  if (!before) return say("opening");
  const fall = before.prices[product] - call.prices[product];
  return fall > 0.004 ? say("fell", { amount: money(fall) }) : say("unchanged");
}

/** What the rules disclose of the last round's excess supply. */
export function excess(product, call) {
  if (!call.excess) return null;
  const [least, most] = (call.excess[product] ?? []).map(number);
  return html("div", { class: "quiet" }, say(!least ? "excessWithheld" : least === most ? "excess" : "excessRange", { least, most }));
}

export function board({ products, currency, call, round, history, closed }) {
  const before = callBefore(history, round);
  const dial = ({ name }) =>
    html(
      "div",
      {},
      html("span", { class: "product-name" }, name),
      !closed && stateTag(name, call),
      price(call.prices[name], currency),
      !closed && html("div", { class: "quiet" }, movement(name, call, before)),
      !closed && excess(name, call),
    );
  return html("div", { class: "prices" }, products.map(dial));
}

export const pricePlot = (history, { products, currency }) => ({
  title: say("pricesByRound"),
  unit: `${currency}/MWh`,
  lines: products.map(({ name }) => ({ name, points: history.map((row) => [row.round, row.call.prices[name]]) })),
});
