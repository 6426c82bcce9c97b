// Steps of price and quantity, as they are read from an offer and drawn.
export * from "../static/amounts.js";

// Not `steps[name]`, which finds something for a product called "constructor".
export const stepsIn = ({ steps }, name) =>
  Object.hasOwn(steps, name) ? steps[name].map(({ price, quantity }) => ({ price, quantity })) : [];

/** The corners of a curve: of supply if `direction` is 1, and of demand if it is -1. */
export function stairs(steps, direction) {
  let reached = 0;
  return [...steps]
    .sort((one, other) => direction * (one.price - other.price))
    .flatMap(({ price, quantity }) => [[reached, price], [(reached += quantity), price]]);
}
