// The countdown. Only the auctioneer's clock decides: this one shows what it last said.
import { fill } from "./dom.js";
import { say } from "./words.js";

const SHORT_SECONDS = 10;

export class Timer {
  constructor(node, onShort = () => {}) {
    this.node = node;
    this.onShort = onShort;
    setInterval(() => this.draw(), 200);
  }

  /** `news` has `seconds_left` and `paused`. With none, no round is open. */
  set(news) {
    this.news = news;
    // Date.now(), because performance.now() stands still while a phone sleeps.
    this.deadline = news?.seconds_left == null ? null : Date.now() + 1000 * news.seconds_left;
    this.draw();
  }

  draw() {
    const running = this.deadline != null;
    const seconds = Math.max(0, Math.ceil((this.deadline - Date.now()) / 1000));
    const short = running && seconds <= SHORT_SECONDS;
    if (short && !this.node.classList.contains("short")) this.onShort(seconds);
    this.node.classList.toggle("short", short);
    this.node.classList.toggle("still", !running);
    fill(this.node, running ? clockFace(seconds) : this.news && say(this.news.paused ? "paused" : "held"));
  }
}

function clockFace(seconds) {
  const two = (part) => String(part).padStart(2, "0");
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`;
}
