// A seat's offers by unit and product. Names are users' text, so "constructor" must find nothing.

export const own = (table, name) => (table && Object.hasOwn(table, name) ? table[name] : undefined);

export const at = (table, unit, product) => own(own(table, unit), product);

/** Each step that offers something. */
export const stepsOf = ({ units }) =>
  Object.entries(units).flatMap(([unit, steps]) =>
    Object.entries(steps)
      .filter(([, { quantity }]) => quantity > 0)
      .map(([product, { price, quantity }]) => ({ unit, product, price, quantity })),
  );

export function offerOf(steps, loads = {}) {
  const units = new Map();
  for (const { unit, product, price, quantity } of steps) {
    if (!units.has(unit)) units.set(unit, []);
    units.get(unit).push([product, { price, quantity }]);
  }
  const offer = { units: Object.fromEntries([...units].map(([unit, entries]) => [unit, Object.fromEntries(entries)])) };
  return Object.keys(loads).length ? { ...offer, loads } : offer;
}

export const ceiling = (call, unit, product) => at(call.previous, unit, product)?.price ?? call.opening_price;

export const undercut = (call, product) => Number((call.prices[product] - call.decrement).toFixed(6));
