// Prices and quantities as they are typed and shown. They may be finer than a cent.
import { number } from "./language.js";

const MARK = number(0.5)[1];
const LARGEST = 1e9;

const digits = new Intl.NumberFormat("en", { useGrouping: false, maximumSignificantDigits: 17 }).format;

/** For a field: in full, with no mark between the thousands. */
export const typed = (value) => digits(value).replace(".", MARK);

export function figure(value, leastDecimals = 0) {
  const [whole, decimals] = Math.abs(value).toFixed(6).split(".");
  const rest = decimals.replace(/0+$/, "").padEnd(leastDecimals, "0");
  return `${value < 0 ? "-" : ""}${number(Number(whole))}${rest && MARK}${rest}`;
}

export const price = (value) => figure(value, 2);

/** NaN unless it is clear. Either mark parts the decimals, but a foreign one might part thousands. */
export function parse(text) {
  const bare = text.trim().replace("\u2212", "-");
  const doubtful = /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(bare) && !bare.includes(MARK);
  const value = /^-?(\d+[.,]?\d*|[.,]\d+)$/.test(bare) && !doubtful ? Number(bare.replace(",", ".")) : NaN;
  return Math.abs(value) <= LARGEST ? value + 0 : NaN;
}

/** Without the residue of floats, which would put 0.1 + 0.2 over a capacity of 0.3. */
export const total = (steps) => Number(steps.reduce((sum, { quantity }) => sum + quantity, 0).toPrecision(14));
