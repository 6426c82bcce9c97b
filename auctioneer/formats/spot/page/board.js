// The spot market's public face: the prices. Never an offer.
import { price } from "../static/amounts.js";
import { html } from "../static/dom.js";
import { say as sayShared } from "../static/words.js";
import { own } from "./offers.js";
import { say } from "./words.js";

const MOST_DIALS = 12;
export const MOST_LINES = 8;

export function board({ products, currency, call, closed }) {
  const prices = closed ? closed.prices : call.prices;
  const dial = ([name, value]) =>
    html(
      "div",
      {},
      html("span", { class: "product-name" }, name),
      html("div", { class: "price" }, price(value), " ", html("small", {}, `${currency}/MWh`)),
    );
  const priced = products.filter(({ name }) => own(prices, name) !== undefined);
  if (priced.length <= MOST_DIALS) return html("div", { class: "prices" }, priced.map(({ name }) => dial([name, prices[name]])));
  const values = priced.map(({ name }) => prices[name]);
  const sum = (of) => priced.reduce((total, product) => total + of(product), 0);
  const mean = sum(({ name, hours }) => hours * prices[name]) / sum(({ hours }) => hours);
  const dials = [[say("highest"), Math.max(...values)], [say("mean"), Number(mean.toFixed(2))], [say("lowest"), Math.min(...values)]];
  return html("div", { class: "prices" }, dials.map(dial));
}

/** By round, or by product if there are many. A round's call has the prices of the one before. */
export function pricePlot(history, { products, currency, call, closed }) {
  const [names, unit] = [products.map(({ name }) => name), `${currency}/MWh`];
  if (names.length <= MOST_LINES) {
    const cleared = (row) => (row ? history[row - 1].round : history[0].round - 1); // a rewind leaves a gap
    const lines = names.map((name) => ({ name, points: history.map(({ call }, row) => [cleared(row), call.prices[name]]) }));
    return { title: say("pricesByRound"), unit, lines };
  }
  const prices = closed ? closed.prices : call.prices;
  const points = names.flatMap((name, index) => (own(prices, name) === undefined ? [] : [0.5, 1.5].map((edge) => [index + edge, prices[name]])));
  const lines = [{ name: sayShared("price"), points }];
  return { title: say("pricesByProduct"), unit, x_title: sayShared("product"), x_names: names, from_zero: true, lines };
}
