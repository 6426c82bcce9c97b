// The proxy phase's bid: whole packages, each with its cost.
import { fill, html, note } from "../static/dom.js";
import { money } from "../static/language.js";
import { lotsField } from "./fields.js";
import { beyond, cost, isWhole, lotsIn, readLots, spell } from "./lots.js";
import { say } from "./words.js";

const MOST_PACKAGES = 50;
// Either decimal mark. "1.000" is one to some and a thousand to others, so it is no cost.
const COST = /^\d{1,12}([.,]\d{1,2})?$/;

const costText = (amount) => amount.toFixed(2).replace(".", money(0)[1]);

export class Packages {
  constructor({ auction, brief }) {
    Object.assign(this, { products: auction.products, currency: auction.currency, brief, rows: [] });
    this.terms = html("p");
    this.list = html("div");
    this.more = html("button", { type: "button", click: () => this.add() }, say("addPackage"));
    this.node = html("div", {}, html("h2", {}, say("proxyPhase")), this.terms, this.list, this.more);
  }

  open({ call }, offer) {
    this.call = call;
    fill(this.terms, say("proxyTerms", { lots: spell(call.provisional, this.products) }));
    this.draft = (offer?.packages ?? []).map((own) => this.texts(own.quantities, own.cost));
  }

  texts(lots, amount) {
    return [...this.products.map(({ name }) => lotsIn(lots, name)), amount === undefined ? "" : costText(amount)];
  }

  get draft() {
    return this.rows.map(({ fields, asked }) => [...fields.map(({ input }) => input.value), asked.value]);
  }

  set draft(packages) {
    this.rows = packages.map((texts, index) => this.row(texts, index));
    this.list.replaceChildren(...this.rows.map((row) => row.node));
    this.more.hidden = this.rows.length >= MOST_PACKAGES;
  }

  /** A new package starts as what the clock would have awarded. A cost filled in would outlive an edit of the lots. */
  add() {
    this.change([...this.draft, this.texts(this.call.provisional)]);
    this.rows[this.rows.length - 1].fields[0].input.focus();
  }

  remove(index) {
    this.change(this.draft.filter((_, other) => other !== index));
    this.more.focus();
  }

  change(draft) {
    this.draft = draft;
    this.node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  row(texts, index) {
    const fields = this.products.map(({ name }, at) => ({ name, input: lotsField({ value: texts[at] }) }));
    const asked = html("input", { type: "text", inputmode: "decimal", autocomplete: "off", maxlength: 20, value: texts[fields.length] });
    const hint = html("div", { class: "quiet" });
    const node = html(
      "fieldset",
      { class: "product zonal-package" },
      html("legend", {}, say("package", { number: index + 1 })),
      fields.map(({ name, input }) => html("label", { class: "row" }, name, input)),
      html("label", { class: "row" }, say("packageCost", { currency: this.currency }), asked),
      html("div", { class: "row" }, hint, html("button", { type: "button", click: () => this.remove(index) }, say("remove"))),
    );
    return { node, fields, asked, hint };
  }

  read() {
    const packages = [];
    for (const { fields, asked } of this.rows) {
      const { lots, fault } = readLots(fields);
      const text = asked.value.trim();
      const problem = fault || (!Object.values(lots).some(Boolean) && say("emptyPackage")) || (!COST.test(text) && say("notACost"));
      if (problem) return { fault: `${say("package", { number: packages.length + 1 })}: ${problem}` };
      packages.push({ quantities: lots, cost: Number(text.replace(",", ".")) });
    }
    return { offer: { packages } };
  }

  refresh(history, outlook) {
    const { brief, products } = this;
    for (const { fields, asked, hint } of this.rows) {
      for (const { input } of fields) input.setAttribute("aria-invalid", !isWhole(input));
      asked.setAttribute("aria-invalid", !COST.test(asked.value.trim()));
      const { lots } = readLots(fields);
      fill(hint, brief && lots && (beyond(lots, products, brief) ?? say("costsYou", { amount: money(cost(lots, brief)) })));
    }
    const { fault } = this.read();
    note(outlook, fault ? "warning breach" : "", fault ?? say("ifPackageWins"));
  }
}
