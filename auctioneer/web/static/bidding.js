// A seat's side of the protocol: from a press to a bid that is known to stand, or known not to.
import { Line } from "./line.js";
import { device, randomText } from "./memory.js";

export const same = (one, other) => JSON.stringify(sorted(one)) === JSON.stringify(sorted(other));

function sorted(value) {
  if (Array.isArray(value)) return value.map(sorted);
  return value && typeof value === "object" ? Object.keys(value).sort().map((key) => [key, sorted(value[key])]) : value;
}

export class Bidding {
  /** `onChange` gets each message once it has taken effect, or nothing if only the link changed. */
  constructor(bidder, token, onChange) {
    this.hello = { type: "hello", version: 1, bidder, token, connection: randomText(), says_goodbye: true };
    this.onChange = onChange;
    this.online = false;
    this.welcome = this.round = this.closed = this.dismissal = this.refusal = null;
    this.notices = new Map();
    // Kept across a reload: the bids that have had no answer, the last round in which one came too
    // late, and the first round that this device saw.
    this.outbox = { unanswered: [], late: null, since: null };
    this.line = new Line("ws", this);
  }

  get pending() {
    return this.outbox.unanswered.filter((bid) => bid.round === this.round?.round).pop();
  }

  submit(offer) {
    this.refusal = null;
    if (!same(offer, this.pending?.offer ?? (this.round.seq === null ? null : this.round.standing))) {
      this.seq = Math.max(this.seq ?? 0, this.round.seq ?? 0, this.pending?.seq ?? 0) + 1;
      this.outbox.unanswered.push({ type: "bid", round: this.round.round, offer, seq: this.seq });
      this.save();
    }
    this.repeat();
    this.onChange();
  }

  onOpen() {
    this.greeting = false;
    this.greet();
  }

  onQuiet(woken) {
    if (woken) this.greet(); // the deadline may have moved while we slept
    this.line.send({ type: "ping" });
  }

  onDown() {
    this.online = false;
    if (this.closed) this.line.stop();
    this.onChange();
  }

  onMessage(message) {
    if (message.type === "ping") this.line.send({ type: "pong" });
    const handler = `on_${message.type}`;
    if (handler in this) {
      this[handler](message);
      this.onChange(message);
    }
  }

  on_welcome(welcome) {
    if (!this.welcome) this.outbox = device.recall(`bids ${welcome.auction.id} ${welcome.bidder}`) ?? this.outbox;
    this.welcome = welcome;
    this.online = true;
    this.greeting = false;
    this.historyAsOf = this.greetedIn;
    this.settle();
  }

  on_round(news) {
    if (news.round !== this.round?.round) this.refusal = null;
    this.round = news;
    this.outbox.since ??= news.round;
    this.drop((bid) => bid.round === news.round && bid.seq <= (news.seq ?? 0));
    this.repeat();
    this.refreshHistory(news.round);
  }

  on_accepted(answer) {
    const bid = this.answered(answer);
    if (bid?.round === this.round.round) Object.assign(this.round, { standing: bid.offer, seq: bid.seq });
  }

  on_refused(answer) {
    if (answer.code === "wrong_round") return; // the history will tell what stood
    const bid = this.answered(answer);
    if (bid?.round === this.round.round && !this.pending) this.refusal = { ...answer, offer: bid.offer };
  }

  on_notice(notice) {
    this.notices.set(notice.number, notice.text);
  }

  on_closed(closed) {
    this.closed = closed;
    if (this.refreshHistory("closed")) return;
    this.line.send({ type: "goodbye" });
    this.line.stop();
  }

  on_error(error) {
    if (error.code === "bad_token" || error.code === "replaced") {
      this.dismissal = error.code;
      this.line.stop();
    }
  }

  /** A hello on an open line brings the history and the round afresh. */
  greet() {
    if (this.greeting) return;
    this.greeting = true;
    this.greetedIn = this.closed ? "closed" : this.round?.round;
    this.line.send(this.hello);
  }

  /** True if the history is older than this `stage`, and has been asked for again. */
  refreshHistory(stage) {
    if (this.historyAsOf !== stage) this.greet();
    return this.historyAsOf !== stage;
  }

  repeat() {
    // All of them, in order: if the last is refused, the one before must stand.
    for (const bid of this.online ? this.outbox.unanswered : []) {
      if (bid.round === this.round.round) this.line.send(bid);
    }
  }

  answered({ round, seq }) {
    const bid = this.outbox.unanswered.find((sent) => sent.round === round && sent.seq === seq);
    this.drop((sent) => sent.round === round && sent.seq <= seq);
    return bid;
  }

  /** Learns from the history what became of bids whose round closed before we had an answer. */
  settle() {
    for (const bid of this.outbox.unanswered) {
      const row = this.welcome.history.find(({ round }) => round === bid.round);
      if (row) this.outbox.late = row.source === "sent" && same(row.offer, bid.offer) ? null : bid.round;
    }
    const known = this.welcome.history.slice(-1)[0]?.round ?? 0;
    this.drop((bid) => bid.round <= known);
  }

  drop(isDone) {
    this.outbox.unanswered = this.outbox.unanswered.filter((bid) => !isDone(bid));
    this.save();
  }

  save() {
    device.keep(`bids ${this.welcome.auction.id} ${this.welcome.bidder}`, this.outbox);
  }
}
