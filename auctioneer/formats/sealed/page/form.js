// A sealed bid: one price, or an abstention, and what that would mean.
import { fill, html, note } from "../static/dom.js";
import { money } from "../static/language.js";
import { heading, reserve, silence } from "./board.js";
import { say } from "./words.js";

// Either decimal mark. "1.000" is one to some and a thousand to others, so it is no price.
const PRICE = /^\d{1,9}([.,]\d{1,2})?$/;

/** The limit that an offer breaks, in plain words. */
export const breach = ({ price }, { reserve_price }) =>
  price !== null && reserve_price !== null && price > reserve_price
    ? say("overReserve", { price: money(reserve_price) })
    : null;

export class BidForm {
  constructor({ auction }) {
    this.auction = auction;
    this.terms = html("div", { class: "product sealed-terms" });
    this.price = html("input", {
      id: "price",
      type: "text", // a number field takes only the decimal mark of the phone's own language
      inputmode: "decimal",
      autocomplete: "off",
      maxlength: 20,
      "aria-describedby": "outlook",
      focus: () => this.price.select(),
      input: () => (this.abstains.checked = false),
    });
    this.abstains = html("input", { type: "checkbox" });
    this.outlook = html("p", { id: "outlook", "aria-live": "polite" });
    const label = html("label", { for: "price" }, `${say("yourPrice")} (${auction.currency}/MWh)`);
    this.node = html(
      "div",
      {},
      this.terms,
      html("div", { class: "product row sealed-price" }, label, this.price),
      html("label", { class: "sealed-abstain" }, this.abstains, say("abstain")),
      this.outlook,
    );
  }

  /** A round begins. `offer` is one that the seat has made in it already. */
  open({ call }, offer) {
    this.call = call;
    const mark = money(0)[1];
    this.draft = [offer?.price?.toFixed(2).replace(".", mark) ?? "", offer?.price === null];
  }

  get draft() {
    return [this.price.value, this.abstains.checked];
  }

  set draft([text, abstains]) {
    this.price.value = text;
    this.abstains.checked = abstains;
  }

  /** The `offer`, or else a `fault`. An empty field never abstains by accident. */
  read() {
    if (this.abstains.checked) return { offer: { price: null } };
    const text = this.price.value.trim();
    return PRICE.test(text) ? { offer: { price: Number(text.replace(",", ".")) } } : { fault: say("notAPrice") };
  }

  refresh() {
    const { call, auction } = this;
    const { offer, fault } = this.read();
    const unfinished = fault && /^(\d+[.,])?$/.test(this.price.value);
    const problem = !unfinished && (fault ?? breach(offer, call));
    fill(
      this.terms,
      html("div", {}, heading(auction.products[0], call)),
      html("div", {}, reserve(call, auction.currency), html("div", { class: "quiet" }, silence(call))),
    );
    this.price.setAttribute("aria-invalid", Boolean(problem));
    this.price.classList.toggle("unused", this.abstains.checked);
    note(this.outlook, problem ? "warning breach" : "", problem || (offer && this.foresee(offer)));
  }

  foresee({ price }) {
    if (price === null) return say("ifAbstaining");
    const amount = `${money(price)}\u00a0${this.auction.currency}/MWh`;
    return say(this.call.payment === "first" ? "ifFirst" : "ifSecond", { price: amount });
  }
}
