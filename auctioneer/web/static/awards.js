// A seat's awards, for the formats that have nothing to add to them.
import { table } from "./dom.js";
import { money, number } from "./language.js";
import { say } from "./words.js";

export const awardsTable = (won, { auction }, quantityName) =>
  table({
    title: say("awards"),
    columns: [say("product"), quantityName, `${say("price")} (${auction.currency}/MWh)`],
    rows: won.map(({ product, quantity, price }) => [product, number(quantity), money(price)]),
  });
