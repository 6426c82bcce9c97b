// The console's buttons: each asks first if it cannot be undone, and sends one act.
import { byId, fill, html } from "./dom.js";
import { post } from "./line.js";

const ADDED_SECONDS = 60;
const UNREACHABLE = "The auctioneer did not answer. Look at your acts before you try again.";

export class Orders {
  constructor(token) {
    this.headers = { Authorization: `Bearer ${token}` };
    this.view = null;
    const buttons = {
      start: () => this.send({ act: "start" }),
      pause: () => this.send({ act: this.view.paused ? "resume" : "pause" }),
      "add-time": () => this.send({ act: "add_time", seconds: ADDED_SECONDS }),
      close: () => this.close(),
      rewind: () => this.rewind(),
      end: () => this.end(),
      "door-toggle": () => this.send({ act: "door", open: !this.view.door_open }),
    };
    for (const [id, action] of Object.entries(buttons)) {
      byId(id).addEventListener("click", (event) => event.detail > 1 || action()); // not a double click
    }
    byId("notice-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.notify(byId("notice"));
    });
  }

  async send(act) {
    fill(byId("alert"));
    const answer = await post("acts", act, this.headers);
    if (!answer.code) return answer;
    fill(byId("alert"), answer.message ? `Not done: ${answer.message}.` : UNREACHABLE);
    byId("alert").scrollIntoView({ block: "nearest" });
    return null;
  }

  async notify(field) {
    if (field.readOnly) return;
    field.readOnly = true;
    if (await this.send({ act: "notice", text: field.value })) field.value = "";
    field.readOnly = false;
  }

  close() {
    const { round, counts } = this.view;
    const close = () => this.send({ act: "close", round });
    if (!counts.awaited) return close();
    const who = counts.awaited === 1 ? "One seat has" : `${counts.awaited} seats have`;
    const first = this.view.history.length > 1 ? "" : " In the first round, that leaves a seat with nothing.";
    ask(`Close round ${round} now?`, `${who} not bid, which will count as a missed bid.${first}`, { "Close it": close });
  }

  rewind() {
    const rounds = this.view.history.map(({ round }) => html("option", { value: round }, `Round ${round}`));
    const choice = html("select", {}, rounds.reverse());
    choice.selectedIndex = Math.min(1, rounds.length - 1);
    const body = [
      html("p", {}, "That round and all since are voided. Its call opens again, under the next number."),
      html("label", {}, "Go back to ", choice),
    ];
    ask("Rewind", body, { Rewind: () => this.send({ act: "rewind", to: Number(choice.value) }) });
  }

  end() {
    const end = (award) => () => this.send({ act: "end", award });
    const anyClosed = this.view.history.length > 1;
    const effect = [
      "The open round will not count. This cannot be undone.",
      anyClosed && " Awards are cut to the demand, and a product that is above its reserve price gets none.",
    ];
    ask("End the auction now?", effect, {
      ...(anyClosed && { "Award the last closed round": end(true) }),
      "End with no awards": end(false),
    });
  }

  newToken(seat, name) {
    const issue = async () => {
      const answer = await this.send({ act: "new_token", seat });
      if (!answer) return;
      ask(`For ${name} alone`, [
        html("img", { class: "qr", src: answer.qr, alt: "The QR code of the new link" }),
        html("p", {}, answer.link),
        html("p", { class: "quiet" }, "A station takes the token at the link's end. seats.csv has it too."),
      ], {}, "Done");
    };
    const effect = "The old token and link stop working at once. A standing bid remains.";
    ask(`Issue ${name} a new token?`, effect, { "Issue it": issue });
  }

  vacate(seat, name) {
    const effect = "Their link stops working, and a robot plays the seat on from where it stands.";
    ask(`Remove ${name}?`, effect, { Remove: () => this.send({ act: "vacate", seat }) });
  }
}

function ask(title, body, actions, wayOut = "Cancel") {
  const dialog = byId("dialog");
  const button = (text, attributes, action) =>
    html("button", { ...attributes, click: () => (dialog.close(), action?.()) }, text);
  dialog.replaceChildren(
    html("h2", { id: "dialog-title" }, title),
    html("div", {}, body),
    html(
      "div",
      { class: "controls" },
      Object.entries(actions).map(([text, action], index) => button(text, { class: !index && "primary" }, action)),
      button(wayOut, { class: "apart", autofocus: "" }),
    ),
  );
  if (!dialog.open) dialog.showModal();
}
