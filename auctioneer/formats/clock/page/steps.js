// Prices for a product's lots: exit prices, or Phase 2's steps. The first row takes the lots that
// the others leave, so the rows always add up.
import { fill, html } from "../static/dom.js";
import { money } from "../static/language.js";
import { total } from "./limits.js";
import { say } from "./words.js";

const MOST_ROWS = { exits: 20, steps: 2 };

// At most two decimals, so "1.000" is refused and either mark can be the decimal one.
const priceIn = (text) => (/^-?\d{1,9}([.,]\d{1,2})?$/.test(text.trim()) ? Number(text.replace(",", ".")) : NaN);
const typed = (price) => money(price).replace(/[^\d-](?=\d{3})/g, "");

export class Steps {
  constructor(product) {
    this.product = product;
    this.legend = html("legend");
    this.rest = html("span");
    this.list = html("div");
    this.more = html("button", { type: "button", click: () => this.edit([...this.draft, ["", ""]]) }, say("split"));
    this.node = html("fieldset", { class: "steps", hidden: true }, this.legend, this.list, html("div", { class: "step" }, this.more));
  }

  /** `sent` are the steps of an offer already made. */
  open(kind, highest, span, sent = []) {
    this.kind = kind;
    const rows = sent.map(({ lots, price }) => [String(lots), typed(price)]);
    const whole = sent.length && total(sent.map(({ lots }) => lots)) === span?.lots;
    this.draft = whole ? rows : [["", typed(highest)], ...rows];
  }

  get draft() {
    return this.rows.map(({ lots, price }) => [lots.value, price.value]);
  }

  set draft(texts) {
    this.rows = texts.map(([lots, price], index) => {
      const values = { product: this.product, number: index + 1 };
      const input = (value, inputmode, word) => html("input", { value, inputmode, autocomplete: "off", "aria-label": say(word, values) });
      const row = { lots: input(lots, "numeric", "stepLots"), price: input(price, "decimal", "stepPrice") };
      const remove = () => this.edit(this.draft.filter((_, other) => other !== index));
      const lead = index ? [html("button", { type: "button", "aria-label": say("removeStep", values), click: remove }, "×"), row.lots, say("lotsAt")] : this.rest;
      return { ...row, node: html("div", { class: "step" }, lead, row.price) };
    });
    this.list.replaceChildren(...this.rows.map(({ node }) => node));
  }

  edit(texts) {
    this.draft = texts;
    const last = this.rows[this.rows.length - 1];
    (this.rows.length > 1 ? last.lots : last.price).focus();
    this.node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  refresh(span) {
    this.node.hidden = !span;
    if (!span) return;
    fill(this.legend, say(this.kind, { lowest: money(span.lowest), highest: money(span.highest) }));
    fill(this.rest, say("restAt", { lots: Math.max(this.lots(span)[0] || 0, 0) }));
    this.more.hidden = this.rows.length >= Math.min(MOST_ROWS[this.kind], span.lots);
  }

  /** The `steps`, or else a `fault`. There are none if all the lots go at the default price. */
  read(span) {
    const lots = this.lots(span);
    const steps = this.rows.map(({ price }, index) => ({ lots: lots[index], price: priceIn(price.value) }));
    const values = { product: this.product, lots: span.lots, lowest: money(span.lowest), highest: money(span.highest) };
    if (!(lots[0] >= 0)) return { fault: say("badStepLots", values) };
    if (!steps.every(({ price }) => span.lowest <= price && price <= span.highest)) return { fault: say("badStepPrice", values) };
    return { steps: steps.every(({ price }) => price === span.highest) ? [] : steps.filter((step) => step.lots) };
  }

  lots(span) {
    const others = this.rows.slice(1).map(({ lots }) => (/^\d{1,15}$/.test(lots.value.trim()) ? Number(lots.value) : NaN));
    return [span.lots - total(others), ...others];
  }
}
