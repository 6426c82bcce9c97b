// The spot market's part of a seat's page.
import { figure, price } from "../static/amounts.js";
import { chart } from "../static/chart.js";
import { table } from "../static/dom.js";
import { money } from "../static/language.js";
import { say as sayShared } from "../static/words.js";
import { MOST_LINES, pricePlot } from "./board.js";
import { offerOf, stepsOf } from "./offers.js";
import { say } from "./words.js";

export { BidForm } from "./form.js";

const MOST_SPELT = 4;

/** An offer as the form would send it. A program's has more in it. */
export const complete = (offer) => offerOf(stepsOf(offer), offer.loads);

export function describe(offer) {
  const steps = stepsOf(offer);
  if (steps.length > MOST_SPELT) return say("inAll", { steps: steps.length, units: new Set(steps.map(({ unit }) => unit)).size });
  const spelt = (step) => say("step", { ...step, quantity: figure(step.quantity), price: price(step.price) });
  return steps.map(spelt).join(" · ") || say("nothing");
}

/** The form has words for every rule, and sends no offer that breaks one. */
export const explain = () => null;

export const announce = ({ prices }) =>
  Object.entries(prices).slice(0, MOST_LINES).map(([name, value]) => `${name}: ${price(value)}.`).join(" ");

export function rules({ auction: { terms, products } }) {
  const values = { opening: price(terms.opening_price), decrement: price(terms.decrement) };
  const demand = ({ name, hours, demand, slope }) =>
    say(slope ? "demandFalls" : "demand", { name, hours: figure(hours), demand: figure(demand), fall: slope && figure(1 / slope) });
  return [
    ...["ruleOffer", "ruleMerit", "ruleFall", "ruleForced", "ruleEnd"].map((word) => say(word, values)),
    ...(products.length <= MOST_LINES ? products.map(demand) : []),
  ];
}

export function history({ auction, history }, round) {
  const rounds = [...history.filter((row) => !round || row.round < round.round), ...(round ? [round] : [])];
  return rounds.length > 1 && chart(pricePlot(rounds, { ...auction, call: rounds[rounds.length - 1].call }), 320, 170);
}

export function awards(won, { auction: { currency, products } }) {
  const hours = new Map(products.map((product) => [product.name, product.hours]));
  return table({
    title: sayShared("awards"),
    columns: [sayShared("product"), "MW", sayShared("price"), say("paid", { currency })],
    rows: won.map((one) => [one.product, figure(one.quantity), price(one.price), money(one.quantity * one.price * hours.get(one.product))]),
  });
}
