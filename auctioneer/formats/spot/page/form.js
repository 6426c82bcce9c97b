// The spot market's bid. It shows one unit at a time, since a firm may have dozens.
import { typed } from "../static/amounts.js";
import { html, note } from "../static/dom.js";
import { at, ceiling, offerOf, stepsOf, undercut } from "./offers.js";
import { UnitRows, readRow } from "./rows.js";
import { say } from "./words.js";

const NAME_LETTERS = 100;

export class BidForm {
  constructor({ auction }) {
    this.auction = auction;
    this.names = auction.products.map(({ name }) => name);
    this.choice = html("select", { id: "unit", input: () => this.show(this.choice.selectedIndex) });
    const onEnter = (event) => event.key === "Enter" && (event.preventDefault(), this.change(() => this.add()));
    this.newName = html("input", { type: "text", maxlength: NAME_LETTERS, "aria-label": say("newUnit"), placeholder: say("newUnit"), keydown: onEnter });
    const button = (word, act) => html("button", { type: "button", click: () => this.change(act) }, say(word));
    this.cutter = button("undercut", () => this.undercut());
    this.body = html("div");
    this.outlook = html("p", { id: "outlook", "aria-live": "polite" });
    this.node = html(
      "div",
      {},
      html("div", { class: "tools" }, html("label", { for: "unit" }, say("unit")), this.choice),
      this.body,
      html("div", { class: "tools" }, this.cutter, this.names.length > 1 && button("copy", () => this.copy())),
      html("div", { class: "tools" }, this.newName, button("add", () => this.add())),
      this.outlook,
    );
  }

  /** The round begins. `offer` is one that the seat has made in it already. */
  open({ call }, offer) {
    this.call = call;
    this.loads = offer ? offer.loads : call.loads;
    const offered = offer?.units ?? call.previous;
    const known = [...new Set([...Object.keys(call.previous), ...Object.keys(offered)])];
    const shown = Math.max(known.indexOf(this.rows?.unit), 0);
    this.cutter.hidden = !Object.keys(call.previous).length;
    this.draft = { shown, units: (known.length ? known : [say("plant")]).map((unit) => [unit, this.textsOf(unit, offered)]) };
  }

  textsOf(unit, offered) {
    return this.names.map((product) => {
      const step = at(offered, unit, product);
      return [step?.quantity ? typed(step.quantity) : "", typed(step?.price ?? ceiling(this.call, unit, product))];
    });
  }

  get draft() {
    return { shown: this.choice.selectedIndex, units: this.units };
  }

  set draft({ shown, units }) {
    this.units = units;
    this.choice.replaceChildren(...units.map(([unit]) => html("option", {}, unit)));
    this.show(shown);
  }

  show(index) {
    this.choice.selectedIndex = index;
    this.rows = new UnitRows(...this.units[index], this.auction, this.call);
    this.body.replaceChildren(this.rows.node);
  }

  /** The page keeps a draft at each input. */
  change(act) {
    act();
    this.show(this.choice.selectedIndex);
    this.node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  add() {
    const name = this.newName.value.trim().replace(/\s+/g, " ");
    if (!name) return this.newName.focus();
    if (!this.units.some(([unit]) => unit === name)) this.units.push([name, this.textsOf(name, {})]);
    this.draft = { shown: this.units.findIndex(([unit]) => unit === name), units: this.units };
    this.newName.value = "";
  }

  copy() {
    const { texts } = this.rows;
    texts.forEach((row) => row.splice(0, 2, ...texts[0]));
  }

  /** As a firm does: in every unit, wherever it wants more than was accepted. */
  undercut() {
    for (const [unit, texts] of this.units) {
      this.names.forEach((product, row) => {
        const { quantity, price } = readRow(texts[row], unit, product, this.call);
        const wants = quantity > (at(this.call.accepted, unit, product) ?? 0);
        if (wants) texts[row][1] = typed(Math.min(price, undercut(this.call, product)));
      });
    }
  }

  /** The `offer`, or else a `fault`. */
  read() {
    const rows = this.units.flatMap(([unit, texts]) => this.names.map((product, row) => readRow(texts[row], unit, product, this.call)));
    const steps = rows.filter(({ quantity }) => quantity);
    // An inherited pump with nothing on offer would buy its whole load, at any price.
    const loads = Object.entries(this.loads ?? {}).filter(([pump]) => steps.some(({ unit }) => unit === pump));
    return rows.find(({ fault }) => fault) ?? { offer: offerOf(steps, Object.fromEntries(loads)) };
  }

  refresh() {
    this.rows.refresh();
    const { offer, fault } = this.read();
    note(this.outlook, ...(fault ? ["warning breach", fault] : foresee(offer, this.call)));
  }
}

function foresee(offer, call) {
  const steps = stepsOf(offer);
  const cuts = steps.filter(({ unit, product, price }) => price < ceiling(call, unit, product));
  const withdraws = Object.entries(call.accepted).some(([unit, sold]) =>
    Object.entries(sold).some(([product, quantity]) => quantity > (at(offer.units, unit, product)?.quantity ?? 0)),
  );
  const words = [cuts.length ? say("cuts", { count: cuts.length }) : say(steps.length ? "noCut" : "offersNothing"), withdraws && say("withdraws")];
  const deep = cuts.some(({ product, price }) => price < undercut(call, product));
  return [deep || withdraws || !steps.length ? "warning" : "", words.filter(Boolean).join(" ")];
}
