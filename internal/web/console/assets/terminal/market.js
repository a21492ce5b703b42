// @ts-check
// The public market around the ladder: tickers, the day's figures and the latest trades.
import { facts, h, tag, text } from "../kit/dom.js";
import { decimal, units } from "../kit/figures.js";
import { clock, grouped, percent } from "../kit/format.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/terminal.js";

/** @typedef {import("./types.js").Instrument} Instrument */

/** @param {Instrument} i */
function movement({ trading: { last, open }, previous_vwap: previous }) {
  const base = previous ?? open;
  if (!last || !base) return text("dim", "");
  const [change, from] = [units(last, 4) - units(base, 4), units(base, 4)];
  const size = ((change < 0n ? -change : change) * 20000n + from) / (2n * from);
  return text(!size ? "dim" : change < 0n ? "sell" : "buy", size > 0n && (change < 0n ? "▼ " : "▲ "), percent(decimal(size, 2)));
}

/** @type {(i: Instrument, chosen: boolean) => HTMLElement} */
export const quote = (i, chosen) => h("a", { key: i.symbol, class: "quote", href: `#terminal/${i.symbol}`, "aria-current": chosen && "true" },
  h("strong", null, i.symbol), i.halted ? tag("bad", term("halted")) : movement(i),
  text(i.trading.last ? "last" : "last dim", grouped(i.trading.last ?? i.reference_price)),
  text("", text("buy", grouped(i.bids[0]?.price)), text("dim", " / "), text("sell", grouped(i.asks[0]?.price))));

/** @param {Instrument} i */
export const summary = ({ trading }) => facts([
  [t("First"), grouped(trading.open)], [t("High"), grouped(trading.high)], [t("Low"), grouped(trading.low)],
  [t("Volume"), grouped(trading.volume)], [t("Trades"), grouped(trading.trades)],
]);

export const tape = () => table(/** @type {import("../kit/table.js").Spec<import("./types.js").Trade>} */ ({
  compact: true, drawnOnce: true, sort: "-time", label: t("Trades"), none: t("No trade yet today."), key: (trade) => trade.trade,
  columns: [
    // It is sorted by the number, since many trades share a moment.
    { key: "time", title: t("Time"), value: (trade) => `${trade.trade} ${clock(trade.time)}`, cell: (trade) => text("dim", clock(trade.time)) },
    { key: "price", title: t("Price"), figure: true, cell: (trade) => text(!trade.addressed && trade.incoming, grouped(trade.price)) },
    { key: "qty", title: t("Quantity"), figure: true },
  ],
}));
