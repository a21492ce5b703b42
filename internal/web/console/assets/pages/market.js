// @ts-check
// The market to look at: each instrument's book, chart and latest trades. The page's argument is an instrument.
import { createChart } from "../chart.js";
import { get } from "../kit/api.js";
import { card, empty, facts, h, show, styles, tag, text } from "../kit/dom.js";
import { decimal, units } from "../kit/figures.js";
import { clock, grouped, percent } from "../kit/format.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/market.js";

await styles("pages/market.css");

/**
 * @typedef {{price: string, qty: number, orders: number}} Level
 * @typedef {{trades: number, open?: string, high?: string, low?: string, last?: string, vwap?: string, volume: number, turnover: string}} Tally
 * @typedef {{trade: number, time: string, session: string, price: string, qty: number, incoming: string, addressed?: boolean, buyer?: string, seller?: string}} Trade
 *
 * @typedef {object} Instrument
 * @property {string} symbol
 * @property {boolean} halted
 * @property {string} tick
 * @property {string} band_percent
 * @property {string} [reference_price]
 * @property {string} [previous_vwap]
 * @property {Tally} trading
 * @property {Tally} post_trading
 * @property {Level[]} bids
 * @property {Level[]} asks
 */

const [depth, latest] = [10, 200];

/** @type {(last: string, base: string) => HTMLElement} */
function movement(last, base) {
  const [now, before] = [units(last, 12), units(base, 12)];
  const hundredths = ((now > before ? now - before : before - now) * 20000n + before) / (2n * before);
  const size = percent(decimal(hundredths, 2));
  return hundredths === 0n ? text("dim", size) : now < before ? text("sell", `▼ ${size}`) : text("buy", `▲ ${size}`);
}

/** @type {(i: Instrument, chosen: boolean) => HTMLElement} */
function ticker(i, chosen) {
  const { open, last, vwap, volume } = i.trading;
  const base = i.previous_vwap ?? open;
  return h("a", { key: i.symbol, class: "card ticker", href: `#market/${i.symbol}`, "aria-current": chosen && "true" },
    h("strong", null, i.symbol, i.halted && tag("bad", term("halted"))),
    last && base ? movement(last, base) : text(""),
    text(last ? "last" : "last dim", grouped(last ?? i.reference_price)),
    text("dim", last ? `${t("VWAP")} ${grouped(vwap)}` : t("reference")),
    text("", text("buy", grouped(i.bids[0]?.price)), text("dim", " / "), text("sell", grouped(i.asks[0]?.price))),
    text("dim", `${grouped(volume)} ${i.symbol.slice(0, 3)}`));
}

/** @type {(bid: string, ask: string) => string} */
function spread(bid, ask) {
  const decimals = bid.split(".")[1]?.length ?? 0;
  return t("Spread {spread}", { spread: grouped(decimal(units(ask, decimals) - units(bid, decimals), decimals)) });
}

/** @param {Instrument} i */
function book({ bids, asks }) {
  if (!bids.length && !asks.length) return empty(t("The book is empty."));
  const most = Math.max(...[...bids, ...asks].map((l) => l.qty));
  /** @type {(style: string, l: Level) => HTMLElement} */
  const size = (style, l) => h("td", { class: style, "--share": `${(100 * l.qty) / most}%`, title: t("Orders: {n}", { n: l.orders }) }, grouped(l.qty));
  return h("table", { class: "depth", "aria-label": t("Depth") },
    h("thead", null, h("tr", null, h("th", { class: "figure" }, t("Buying")), h("th", { class: "price" }, t("Price")), h("th", null, t("Selling")))),
    h("tbody", null,
      asks.toReversed().map((l) => h("tr", null, h("td"), h("td", { class: "price sell" }, grouped(l.price)), size("ask", l))),
      h("tr", { class: "gap" }, h("td", { colspan: 3 }, bids[0] && asks[0] ? spread(bids[0].price, asks[0].price) : t("One side is empty"))),
      bids.map((l) => h("tr", null, size("bid figure", l), h("td", { class: "price buy" }, grouped(l.price)), h("td")))));
}

/** @param {Instrument} i */
function queues(i) {
  if (!i.trading.vwap) return empty(t("It did not trade today, so it has no post-trading session."));
  /** @type {(style: string, name: string, level?: Level) => HTMLElement} */
  const queue = (style, name, level) => facts([[text(style, name), grouped(level?.qty ?? 0)], [t("Orders"), grouped(level?.orders ?? 0)]]);
  return [
    facts([[t("At the VWAP"), grouped(i.trading.vwap)], [t("Trades"), grouped(i.post_trading.trades)], [t("Volume"), grouped(i.post_trading.volume)]]),
    queue("buy", t("Buying"), i.bids[0]), queue("sell", t("Selling"), i.asks[0]),
  ];
}

/** @param {Instrument} i */
const summary = ({ trading, band_percent: band, reference_price: reference }) => facts([
  [t("Open"), grouped(trading.open)], [t("High"), grouped(trading.high)], [t("Low"), grouped(trading.low)],
  [t("Trades"), grouped(trading.trades)], [`${t("Turnover")}, AMD`, grouped(trading.turnover)],
  [t("Band"), band === "0" ? term("none") : `${grouped(reference)} ± ${percent(band)}`],
]);

/** @param {Trade} trade */
const kind = (trade) => (trade.addressed ? term("addressed") : trade.session === "post-trading" ? t("VWAP") : term(trade.incoming));

/** @param {Trade} trade */
const parties = ({ trade, buyer = t("a member"), seller = t("a member") }) => t("Trade {trade}: {buyer} bought from {seller}", { trade, buyer, seller });

/** @type {import("../kit/table.js").Spec<Trade>} */
const tapeSpec = {
  label: t("Latest trades"), key: (trade) => trade.trade, size: 18, compact: true, none: t("No trade yet today."),
  columns: [
    { key: "time", title: t("Time"), cell: (trade) => h("span", { class: "dim", title: parties(trade) }, clock(trade.time)) },
    { key: "price", title: t("Price"), figure: true, cell: (trade) => text(!trade.addressed && trade.incoming, grouped(trade.price)) },
    { key: "qty", title: t("Quantity"), figure: true },
    { key: "kind", title: t("Kind"), value: kind, cell: (trade) => text("dim", kind(trade)) },
  ],
};

/** @type {import("../kit/page.js").Page} */
export default {
  open(_, symbol) {
    const [element, chart, tape] = [h("div", { class: "stack market-page" }), createChart(), table(tapeSpec)];
    return {
      element,
      go: (other) => (symbol = other),
      async update() {
        /** @type {{phase: string, instruments: Instrument[]}} */
        const { phase, instruments } = await get("market", { depth });
        const chosen = instruments.find((i) => i.symbol === symbol) ?? instruments[0];
        const day = await get("trades", { instrument: chosen.symbol, limit: latest });
        tape.set(day.trades);
        show(element,
          h("div", { class: "tickers" }, instruments.map((i) => ticker(i, i === chosen))),
          h("div", { class: "panels" },
            phase === "post-trading" ? card(t("Post-trading queues"), queues(chosen)) : card(t("Depth"), book(chosen)),
            card(t("{instrument} today", { instrument: chosen.symbol }), summary(chosen), chart.element),
            card(tapeSpec.label, tape.element)));
        chart.draw({ bars: day.bars ?? [], barMillis: day.bar_millis, tick: chosen.tick });
      },
    };
  },
};
