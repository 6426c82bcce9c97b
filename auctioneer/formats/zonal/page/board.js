// A zonal auction's public face: each product's price, and how it moved.
import { html } from "../static/dom.js";
import { money } from "../static/language.js";
import { say } from "./words.js";

export const callBefore = (history, round) => history.filter((row) => row.round < round).pop()?.call;

export const place = (product) => html("span", { class: "quiet" }, say("place", product));

export const price = (amount, currency) =>
  html("div", { class: "price" }, money(amount), "\u00a0", html("small", {}, `${currency}/MWh`));

export function movement(name, call, before) {
  if (call.phase === 2) return say("proxyPhase");
  if (!before) return say("opening");
  const rise = call.prices[name] - before.prices[name];
  return Math.abs(rise) < 0.004 ? say("unchanged") : say(rise > 0 ? "rose" : "fell", { amount: money(Math.abs(rise)) });
}

export function board({ products, currency, call, round, history, closed }) {
  const before = callBefore(history, round);
  const dial = (product) =>
    html(
      "div",
      {},
      html("span", { class: "product-name" }, product.name),
      price((closed ?? call).prices[product.name], currency),
      !closed && html("div", { class: "quiet" }, movement(product.name, call, before)),
    );
  return html("div", { class: "prices" }, products.map(dial));
}

export const pricePlot = (history, { products, currency }) => ({
  title: say("pricesByRound"),
  unit: `${currency}/MWh`,
  lines: products.map(({ name }) => ({ name, points: history.map((row) => [row.round, row.call.prices[name]]) })),
});
