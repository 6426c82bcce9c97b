// The rows in which a seat types one unit's quantity and price, a row for each product.
import { figure, parse, price } from "../static/amounts.js";
import { html } from "../static/dom.js";
import { at, ceiling } from "./offers.js";
import { say } from "./words.js";

const isQuantity = (value) => value >= 0 && Number(value.toFixed(3)) === value;

/** A step, or a `fault` and the `column` that has it. With no quantity, a row is no step. */
export function readRow(texts, unit, product, call) {
  const [quantity, asked] = [texts[0].trim() ? parse(texts[0]) : 0, parse(texts[1])];
  const limit = ceiling(call, unit, product);
  const fault = (word, column) => ({ fault: say(word, { unit, product, price: price(limit) }), column });
  if (!isQuantity(quantity)) return fault("badQuantity", 0);
  if (quantity && Number.isNaN(asked)) return fault("badPrice", 1);
  if (quantity && asked > limit) return fault("priceRaised", 1);
  return { unit, product, price: asked, quantity };
}

function standing(unit, product, call) {
  if (!Object.keys(call.previous).length) return say("priceIs", { price: price(call.prices[product]) });
  const [sold, forced] = [call.accepted, call.forced].map((table) => at(table, unit, product) ?? 0);
  const values = { price: price(call.prices[product]), sold: figure(sold), forced: figure(forced) };
  return say(forced ? "soldForced" : "sold", values);
}

export class UnitRows {
  /** Typing changes `texts`, which has a quantity and a price for each product. */
  constructor(unit, texts, { products, currency }, call) {
    Object.assign(this, { unit, texts, products, call });
    const labels = ["quantityIn", "priceOf"];
    this.inputs = products.map(({ name: product }, row) =>
      labels.map((label, column) =>
        html("input", {
          type: "text", inputmode: "decimal", autocomplete: "off", maxlength: 30, value: texts[row][column],
          "aria-label": say(label, { product, currency }),
          input: ({ target }) => (texts[row][column] = target.value),
        }),
      ),
    );
    const load = Object.hasOwn(call.loads, unit) && say("load", { quantity: figure(call.loads[unit]) });
    const heads = [say("quantity"), say("priceIn", { currency })].map((text) => html("span", {}, text));
    this.node = html(
      "fieldset",
      { class: "steps" },
      html("legend", { class: "spoken" }, unit),
      load && html("p", { class: "quiet" }, load),
      html("div", { class: "step quiet", "aria-hidden": "true" }, heads),
      products.map(({ name }, row) => [
        html("div", { class: "about" }, html("strong", {}, name), " ", html("span", { class: "quiet" }, standing(unit, name, call))),
        html("div", { class: "step" }, this.inputs[row]),
      ]),
    );
  }

  refresh() {
    this.products.forEach(({ name }, row) => {
      const { column } = readRow(this.texts[row], this.unit, name, this.call);
      this.inputs[row].forEach((input, index) => input.setAttribute("aria-invalid", index === column));
    });
  }
}
