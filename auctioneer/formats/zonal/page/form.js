// A zonal bid: lots in the clock, and packages in the proxy phase.
import { fill, html } from "../static/dom.js";
import { Packages } from "./packages.js";
import { Quantities } from "./quantities.js";

export class BidForm {
  constructor(welcome) {
    this.phases = [new Quantities(welcome), new Packages(welcome)];
    this.outlook = html("p", { id: "outlook", "aria-live": "polite" });
    this.fields = html("div");
    this.node = html("div", {}, this.fields, this.outlook);
  }

  /** A round begins. `offer` is one that the seat has made in it already. */
  open(news, offer) {
    const phase = this.phases[news.call.phase === 2 ? 1 : 0];
    if (phase !== this.phase) this.fields.replaceChildren(phase.node);
    this.phase = phase;
    phase.open(news, offer);
    fill(this.outlook);
  }

  get draft() {
    return this.phase.draft;
  }

  set draft(texts) {
    this.phase.draft = texts;
  }

  /** The `offer`, or else a `fault`. */
  read() {
    return this.phase.read();
  }

  refresh(history) {
    this.phase.refresh(history, this.outlook);
  }
}
