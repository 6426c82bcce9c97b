// The field for a number of lots.
import { html } from "../static/dom.js";

export function lotsField(attributes) {
  const input = html("input", {
    type: "number",
    inputmode: "numeric",
    min: 0,
    step: 1,
    autocomplete: "off",
    focus: () => input.select(),
    wheel: () => input.blur(), // scrolling past must not change the bid
    ...attributes,
  });
  return input;
}
