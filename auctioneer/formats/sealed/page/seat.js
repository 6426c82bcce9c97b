// A sealed-bid auction's part of a seat's page.
import { html, table } from "../static/dom.js";
import { money, number } from "../static/language.js";
import { say as sayShared } from "../static/words.js";
import { silence } from "./board.js";
import { say } from "./words.js";

export { BidForm, breach as explain } from "./form.js";

/** An offer as the form would send it. Another bidder for the seat may have left a float residue. */
export const complete = ({ price }) => ({ price: price === null ? null : Number(price.toFixed(2)) });

export const describe = ({ price }, { auction }) =>
  price === null ? say("abstention") : `${money(price)}\u00a0${auction.currency}/MWh`;

export function announce(call) {
  const reserve = call.reserve_price === null ? say("noReserve") : `${say("reserve")}: ${money(call.reserve_price)}`;
  return `${silence(call) || ""} ${reserve}.`.trim();
}

export const rules = ({ auction: { terms } }) => [
  say("ruleSell"),
  ...(terms.payment === "first" ? [say("ruleFirst")] : [say("ruleSecond"), say("ruleLone")]),
  say("ruleTie"),
  terms.may_repeat && say("ruleRepeat"),
  say("ruleMissed"),
];

export function history({ history: rows }) {
  if (!rows.length) return null;
  const cells = ({ round, call, offer, source }) => [
    round,
    call.reserve_price === null ? "–" : money(call.reserve_price),
    source === "default" ? say("missed") : offer.price === null ? say("abstention") : money(offer.price),
  ];
  const columns = [sayShared("round"), say("reserve"), say("yourBid")];
  return [html("h2", {}, say("history")), table({ title: say("history"), columns, rows: rows.map(cells).reverse() })];
}

export function awards([{ product, quantity, price }], { auction }) {
  const columns = [sayShared("product"), say("lots"), `${say("paid")} (${auction.currency}/MWh)`];
  return table({ title: sayShared("awards"), columns, rows: [[product, number(quantity), money(price)]] });
}
