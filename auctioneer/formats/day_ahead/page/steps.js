// The rows in which a seat types the steps of one product, or of all.
import { fill, html } from "../static/dom.js";
import { parse } from "./amounts.js";
import { say } from "./words.js";

export const MOST_ROWS = 50;

export class StepList {
  constructor(title, currency, id) {
    Object.assign(this, { title, currency, rows: [] });
    this.list = html("div");
    this.about = html("div", { id, class: "quiet" });
    this.adder = html("button", { type: "button", click: () => this.add() }, say("addStep"));
    const heads = [say("quantity"), say("priceIn", { currency })].map((text) => html("span", {}, text));
    this.node = html(
      "fieldset",
      { class: "steps", "aria-describedby": id },
      html("legend", { class: "product-name" }, title),
      this.about,
      html("div", { class: "step quiet", "aria-hidden": "true" }, heads),
      this.list,
      this.adder,
    );
  }

  /** Each row's quantity and price, as typed. */
  get texts() {
    return this.rows.map(({ inputs }) => inputs.map((input) => input.value));
  }

  set texts(texts) {
    this.rows = (texts.length ? texts : [["", ""]]).map((pair) => this.row(pair));
    this.list.replaceChildren(...this.rows.map((row) => row.node));
    this.label();
  }

  /** The `steps`, or else a `fault`. A row that is wholly blank is no step. */
  read() {
    const steps = [];
    for (const [index, texts] of this.texts.entries()) {
      if (texts.every((text) => !text.trim())) continue;
      const [quantity, price] = texts.map(parse);
      const fault = !(quantity >= 0) ? "badQuantity" : Number.isNaN(price) && "badPrice";
      if (fault) return { fault: say(fault, { product: this.title, step: index + 1 }) };
      steps.push({ price, quantity });
    }
    return { steps };
  }

  refresh(about) {
    fill(this.about, about);
    for (const { inputs } of this.rows) {
      inputs.forEach((input, column) => {
        const value = parse(input.value);
        input.setAttribute("aria-invalid", Boolean(input.value.trim()) && !(value >= (column ? -Infinity : 0)));
      });
    }
  }

  row(texts) {
    const field = (value) => html("input", { type: "text", inputmode: "decimal", autocomplete: "off", maxlength: 30, value });
    const row = { inputs: texts.map(field), remover: html("button", { type: "button", click: () => this.remove(row) }, "✕") };
    return Object.assign(row, { node: html("div", { class: "step" }, row.inputs, row.remover) });
  }

  add() {
    this.texts = [...this.texts, ["", ""]];
    this.changed(this.rows.length - 1);
  }

  remove(row) {
    const at = this.rows.indexOf(row);
    this.texts = this.texts.filter((_, index) => index !== at);
    this.changed(Math.min(at, this.rows.length - 1));
  }

  /** The page keeps a draft at each input, and the keyboard must not lose its place. */
  changed(focused) {
    this.rows[focused].inputs[0].focus();
    this.node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  label() {
    this.rows.forEach(({ inputs: [quantity, price], remover }, index) => {
      const names = { step: index + 1, currency: this.currency };
      quantity.setAttribute("aria-label", say("quantityOfStep", names));
      price.setAttribute("aria-label", say("priceOfStep", names));
      remover.setAttribute("aria-label", say("removeStep", names));
    });
    this.adder.hidden = this.rows.length >= MOST_ROWS;
  }
}
