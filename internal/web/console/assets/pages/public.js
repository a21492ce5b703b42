// @ts-check
// The page for readers without a login. It stands by itself, outside the console's frame.
import { createChart } from "../chart.js";
import { $, card, empty, facts, h, show, tag, text } from "../kit/dom.js";
import { Failure } from "../kit/failure.js";
import { decimal, units } from "../kit/figures.js";
import { clock, date, grouped, isZero, span, useZone } from "../kit/format.js";
import { switcher, translationNotice } from "../kit/languages.js";
import { term } from "../kit/terms.js";
import { language } from "../kit/words.js";
import { t } from "../words/public.js";
import { bulletins, change, files, read } from "./public-bulletins.js";

/**
 * @typedef {{trades: number, open?: string, high?: string, low?: string, last?: string, vwap?: string, volume: number, turnover: string}} Tally
 * @typedef {{price: string, qty: number}} Level
 * @typedef {{symbol: string, halted: boolean, tick: string, previous_vwap?: string, trading: Tally, post_trading: Tally, bids: Level[], asks: Level[]}} Instrument
 * @typedef {{name: string, phase: string, date?: string, time: string, timezone: string, instruments: Instrument[]}} Market
 */

const pace = 2000;
const [quotes, title, figures, book, links] = [h("nav", { class: "quotes", "aria-label": t("Instruments") }), h("h2"), h("div"), h("div"), h("div")];
const [chart, past] = [createChart(), bulletins()];
const session = h("div", { class: "session" }, h("section", { class: "card" }, title, figures, chart.element, links), card(t("Best prices"), book));

/** @type {{time: string, heard: number} | undefined} of the prices that are shown */
let shown;
let [turn, timer] = [0, 0];

/** @param {Instrument} i */
function sinceLastDay({ trading: { last }, previous_vwap: before }) {
  if (!last || !before) return undefined;
  const places = Math.max(...[last, before].map((price) => price.split(".")[1]?.length ?? 0));
  return decimal(units(last, places) - units(before, places), places);
}

/** @type {(i: Instrument, chosen: boolean) => HTMLElement} */
const quote = (i, chosen) => h("a", { key: i.symbol, class: "card quote", href: `#${i.symbol}`, "aria-current": chosen },
  h("strong", null, i.symbol, i.halted && tag("bad", term("halted"))), text("last", grouped(i.trading.last ?? i.previous_vwap)),
  text("dim", i.trading.last ? t("Since the last day's VWAP") : i.previous_vwap ? t("The last day's VWAP") : t("No trade yet")),
  i.trading.last ? change(sinceLastDay(i)) : text(""),
  text("dim", `${t("Bid")} / ${t("Ask")}`), text("", grouped(i.bids[0]?.price), " / ", grouped(i.asks[0]?.price)));

/** @param {Instrument} i */
function depth({ bids, asks }) {
  /** @type {(side: string, level: Level) => HTMLElement} */
  const row = (side, { price, qty }) =>
    h("tr", null, h("td", { class: side }, term(side)), h("td", { class: `figure ${side}` }, grouped(price)), h("td", { class: "figure" }, grouped(qty)));
  if (!bids.length && !asks.length) return empty(t("There is no order now."));
  return h("table", { "aria-label": t("Best prices") },
    h("thead", null, h("tr", null, h("th", null, t("Side")), h("th", { class: "figure" }, t("Price")), h("th", { class: "figure" }, t("Quantity")))),
    h("tbody", null, asks.toReversed().map((level) => row("sell", level)), bids.map((level) => row("buy", level))));
}

/** @type {(market: Market, i: Instrument) => void} */
function draw(market, i) {
  const [day, after] = [i.trading, i.post_trading];
  document.title = `${market.name || "Luma"} · ${t("Prices")}`;
  show($("name"), market.name || "Luma");
  show($("moment"), tag(market.phase === "trading" ? "good" : "dim", term(market.phase)), " ",
    text("dim", t("{date}, as of {time} ({zone})", { date: date(market.time), time: clock(market.time), zone: market.timezone })));
  show(quotes, market.instruments.map((each) => quote(each, each === i)));
  session.hidden = market.phase === "idle";
  show(title, `${i.symbol} · ${date(market.date)}`);
  show(figures, facts([
    [t("VWAP"), grouped(day.vwap)], [t("Opening"), grouped(day.open)], [t("High"), grouped(day.high)], [t("Low"), grouped(day.low)],
    [t("Trades"), grouped(day.trades)], [t("Volume"), grouped(day.volume)], [`${t("Turnover")}, AMD`, grouped(day.turnover)],
    !isZero(after.volume) && [t("Volume in post-trading"), grouped(after.volume)],
  ]));
  show(book, depth(i));
  show(links, h("p", { class: "files" }, files(t("Prices"), "market"), files(t("Chart"), "chart", { instrument: i.symbol })));
}

/** @param {string} [why] the figures are not current */
function warn(why) {
  $("stale").hidden = !why;
  show($("stale-why"), why && (shown ? t("These prices are stale: {why}.", { why }) : t("There are no prices to show: {why}.", { why })));
  show($("stale-age"), why && shown && t("They are from {time}, {span} ago.", { time: clock(shown.time), span: span(Date.now() - shown.heard) }));
}

async function refresh() {
  const mine = ++turn;
  clearTimeout(timer);
  try {
    /** @type {Market} */
    const market = await read("market");
    const chosen = market.instruments.find((i) => `#${i.symbol}` === location.hash) ?? market.instruments[0];
    const today = await read("chart", { instrument: chosen.symbol });
    if (mine !== turn) return;
    useZone(market.timezone);
    shown = { time: market.time, heard: Date.now() };
    show($("main"), quotes, session, past.element);
    draw(market, chosen);
    chart.draw({ bars: today.bars, barMillis: today.bar_millis, tick: chosen.tick });
    past.follow(market);
    warn();
  } catch (failure) {
    if (mine !== turn) return;
    if (!(failure instanceof Failure)) throw failure;
    if (failure.status === 404) {
      shown = undefined;
      show($("moment"));
      show($("main"), card("", empty(t("This exchange does not publish its prices at present."))));
    }
    warn(failure.status === 404 ? "" : failure.status === 429 ? t("too many are reading") : t("the exchange does not answer"));
  }
  timer = setTimeout(refresh, document.hidden ? 15 * pace : pace);
}

show($("choices"), h("a", { href: "../" }, t("Log in")), switcher());
show($("notice"), language !== "en" && translationNotice());
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", () => document.hidden || refresh());
refresh();
