// What a call allows. The auctioneer has the last word; this lets the page warn before a press.
import { say } from "./words.js";

export const total = (amounts) => amounts.reduce((sum, amount) => sum + amount, 0);

// Not `map[name]`, which finds something for a product called "constructor".
export const entry = (map, name) => new Map(Object.entries(map ?? {})).get(name);

export const lotsIn = (offer, name) => entry(offer.quantities, name) ?? 0;

/** The limit that an offer breaks, in plain words. */
export function breach(offer, call) {
  const names = Object.keys(call.prices);
  const lots = (name) => lotsIn(offer, name);
  if (total(names.map(lots)) > call.eligibility) return say("overEligibility", { lots: call.eligibility });
  const short = names.find((name) => lots(name) < call.restricted[name]);
  if (short !== undefined) return say("restrictedLots", { product: short, lots: call.restricted[short] });
  const capped = names.find((name) => lots(name) > entry(call.load_caps, name));
  if (capped !== undefined) return say("overLoadCap", { product: capped, lots: call.load_caps[capped] });
  const moved = total(names.map((name) => Math.max(lots(name) - call.previous[name], 0)));
  if (moved > (call.switch_limit ?? Infinity)) return say("overSwitchLimit", { lots: call.switch_limit });
  const revealed = (then) => (name) => Math.round(100 * (call.prices[name] - then.prices[name])) * (lots(name) - then.quantities[name]);
  const contradicted = call.earlier?.filter((then) => total(names.map(revealed(then))) < 0).pop();
  return contradicted ? say("contradicts", contradicted) : null;
}

/** The lots of a product that an offer may put prices on, and the prices that it may name. */
export function priceable(call, name, lots) {
  const span = call.phase === 2
    ? { lots: call.previous[name], lowest: call.price_floor, highest: call.prices[name] }
    : { lots: call.previous[name] - call.denied?.[name] - lots, lowest: call.prices[name], highest: call.last_prices?.[name] };
  return span.lots > 0 && span.lowest < span.highest ? span : null;
}
