// Sums over a bid's lots. The auctioneer has the last word; these let the page warn before a press.
import { money, number } from "../static/language.js";
import { say } from "./words.js";

const MOST_LOTS = 1_000_000;

const total = (amounts) => amounts.reduce((sum, amount) => sum + amount, 0);

// Not `lots[name]`, which finds something for a product called "constructor".
export const lotsIn = (lots, name) => new Map(Object.entries(lots ?? {})).get(name) ?? 0;

/** "1.000" is one to some and a thousand to others. */
export const isWhole = (input) => /^\d{1,7}$/.test(input.value) && Number(input.value) <= MOST_LOTS;

/** The `lots` in the products' fields, or else a `fault`. */
export function readLots(fields) {
  const unread = fields.find(({ input }) => !isWhole(input));
  if (unread) return { fault: say("notWhole", { product: unread.name, most: number(MOST_LOTS) }) };
  return { lots: Object.fromEntries(fields.map(({ name, input }) => [name, Number(input.value)])) };
}

export const spell = (lots, products) =>
  products
    .filter(({ name }) => lotsIn(lots, name))
    .map(({ name }) => say("lotsOf", { product: name, lots: lotsIn(lots, name) }))
    .join(", ") || say("noLots");

/** The earlier bid that an offer contradicts, in plain words. */
export function breach({ quantities }, call) {
  if (!quantities || call.phase === 2) return null;
  const term = (then) => (name) =>
    Math.round(100 * (call.prices[name] - then.prices[name])) * (lotsIn(quantities, name) - then.quantities[name]);
  const contradicted = call.earlier.filter((then) => total(Object.keys(call.prices).map(term(then))) < 0).pop();
  return contradicted ? say("contradicts", contradicted) : null;
}

export const revenue = (lots, prices) => total(Object.entries(prices).map(([name, price]) => price * lotsIn(lots, name)));

/** The MW of the hour in which the lots ask most. */
export function peak(lots, products) {
  const sold = products.map(({ name, weights }) => [lotsIn(lots, name), weights]).filter(([quantity]) => quantity);
  const load = (hour) => total(sold.map(([quantity, weights]) => quantity * weights[hour]));
  return products[0].weights.reduce((most, _, hour) => Math.max(most, load(hour)), 0);
}

/** What a further lot of each of the brief's products would cost. */
export const marginalCosts = (lots, { products, linear, quadratic }) =>
  linear.map((first, row) => first + total(products.map((name, column) => quadratic[row][column] * lotsIn(lots, name))));

export function cost(lots, brief) {
  const last = marginalCosts(lots, brief);
  return total(brief.products.map((name, index) => (lotsIn(lots, name) * (brief.linear[index] + last[index])) / 2));
}

/** Why the seat of this brief could not deliver the lots. */
export function beyond(lots, products, brief) {
  const foreign = products.find(({ name }) => lotsIn(lots, name) && !brief.products.includes(name));
  if (foreign) return say("notYours", { product: foreign.name });
  const most = peak(lots, products);
  return most > brief.capacity + 1e-6 ? say("overCapacity", { peak: number(most), capacity: number(brief.capacity) }) : null;
}

export const sum = (amount, { currency }) => `${currency}\u00a0${money(amount)}`;
