// A whole bidder for the descending clock, from docs/protocol.md alone. It puts its free lots in
// the dearest product while that covers its cost.
//
//     WATTCLOCK_TOKEN=... node bidder.mjs ws://127.0.0.1:8004 SEAT COST
//
// It needs Node 22, or Node 20.10 with --experimental-websocket.
import { randomUUID } from "node:crypto";

const [url, bidder, cost] = process.argv.slice(2);
const token = process.env.WATTCLOCK_TOKEN;
const connection = randomUUID();
const SILENCE_MS = 30_000; // the auctioneer pings a quiet bidder well within this

function offerFor({ prices, restricted, eligibility }) {
  const quantities = { ...restricted };
  const free = Object.values(restricted).reduce((lots, held) => lots - held, eligibility);
  const [dearest] = Object.keys(prices).sort((one, other) => prices[other] - prices[one]);
  if (prices[dearest] >= Number(cost)) quantities[dearest] += free;
  return { quantities };
}

function answer(message, send) {
  switch (message.type) {
    case "round": // it comes again after a lost connection, with `standing` if our bid got through
      if (message.must_bid && !message.standing) {
        send({ type: "bid", round: message.round, offer: offerFor(message.call), seq: 1 });
      }
      return;
    case "ping":
      return send({ type: "pong" });
    case "accepted":
      return console.log(`Round ${message.round}: accepted`);
    case "refused":
      return console.error(`Round ${message.round}: refused: ${message.message}`);
    case "notice":
      return console.log(`Notice: ${JSON.stringify(message.text)}`);
    case "closed":
      console.log(JSON.stringify(message.awards));
      return process.exit(0);
    case "error":
      console.error(message.message);
      if (["bad_token", "replaced", "unsupported_version"].includes(message.code)) process.exit(1);
  }
}

function connect() {
  const socket = new WebSocket(url);
  const send = (message) => socket.send(JSON.stringify(message));
  const silence = setTimeout(redial, SILENCE_MS);
  function redial() {
    clearTimeout(silence);
    socket.onopen = socket.onmessage = socket.onerror = socket.onclose = null;
    socket.close();
    console.error(`No connection to ${url}; trying again.`);
    setTimeout(connect, 1000);
  }
  socket.onopen = () => send({ type: "hello", version: 1, bidder, token, connection });
  socket.onerror = socket.onclose = redial;
  socket.onmessage = ({ data }) => {
    silence.refresh();
    answer(JSON.parse(data), send);
  };
}

if (!globalThis.WebSocket || !token || Number.isNaN(Number(cost))) {
  console.error("Usage: WATTCLOCK_TOKEN=... node --experimental-websocket bidder.mjs URL SEAT COST");
  process.exit(2);
}
connect();
