import { get } from "../api.js";
import { chart } from "../chart.js";
import { card, empty, facts, h, show, table, tag, text } from "../dom.js";
import { clock, grouped, isZero } from "../format.js";

function movement(change) {
  const size = Math.abs(change).toFixed(2);
  if (isZero(size)) return text("dim", `${size}%`);
  return change < 0 ? text("sell", `▼ ${size}%`) : text("buy", `▲ ${size}%`);
}

function ticker(i, chosen) {
  const { open, last, vwap, volume } = i.trading;
  const base = i.previous_vwap ?? open;
  return h("a", { class: "card ticker", href: `#market/${i.symbol}`, "aria-current": chosen && "true" },
    h("strong", null, i.symbol, i.halted && tag("bad", "halted")),
    last && base ? movement((100 * (last - base)) / base) : text(""),
    text(last ? "last" : "last dim", grouped(last ?? i.reference_price)),
    text("dim", last ? `VWAP ${vwap}` : "reference"),
    text("", text("buy", grouped(i.bids[0]?.price)), text("dim", " / "), text("sell", grouped(i.asks[0]?.price))),
    text("dim", `${grouped(volume)} ${i.symbol.slice(0, 3)}`));
}

function ladder({ bids, asks }) {
  if (!bids.length && !asks.length) return empty("The book is empty.");
  const most = Math.max(...[...bids, ...asks].map((l) => l.qty));
  const size = (style, l) => h("td", { class: style, "--share": `${(100 * l.qty) / most}%`, title: `${l.orders} orders` }, grouped(l.qty));
  const spread = bids[0] && asks[0] && (asks[0].price - bids[0].price).toFixed(bids[0].price.split(".")[1].length);
  return h("table", { class: "ladder" },
    h("thead", null, h("tr", null, h("th", { class: "figure" }, "Buying"), h("th", { class: "price" }, "Price"), h("th", null, "Selling"))),
    h("tbody", null,
      asks.toReversed().map((l) => h("tr", null, h("td"), h("td", { class: "price sell" }, l.price), size("ask", l))),
      h("tr", { class: "gap" }, h("td", { colspan: 3 }, spread ? `Spread ${spread}` : "One side is empty")),
      bids.map((l) => h("tr", null, size("bid figure", l), h("td", { class: "price buy" }, l.price), h("td")))));
}

function queues(i) {
  if (!i.trading.vwap) return empty("It did not trade today, so it has no post-trading session.");
  const row = (style, name, [level]) => [text(style, name), level?.orders ?? 0, grouped(level?.qty ?? 0)];
  return [
    facts([["At the VWAP", i.trading.vwap], ["Trades", grouped(i.post_trading.trades)], ["Volume", grouped(i.post_trading.volume)]]),
    table(["Queue", ">Orders", ">Shown"], [row("buy", "Buying", i.bids), row("sell", "Selling", i.asks)]),
  ];
}

const summary = ({ trading: t, ...i }) => facts([
  ["Open", grouped(t.open)], ["High", grouped(t.high)], ["Low", grouped(t.low)], ["Trades", grouped(t.trades)],
  ["Turnover, AMD", grouped(t.turnover)],
  ["Band", i.band_percent === "0" ? "none" : `${grouped(i.reference_price)} ± ${i.band_percent}%`],
]);

const tape = (trades) => table(["Time", ">Price", ">Quantity", ""], trades.map((t) => [
  h("span", { class: "dim", title: `Trade ${t.trade}: ${t.buyer ?? "a member"} bought from ${t.seller ?? "a member"}` }, clock(t.time)),
  text(t.addressed ? "" : t.incoming, t.price), grouped(t.qty),
  text("dim", t.addressed ? "addressed" : t.session === "post-trading" && "VWAP"),
]), "No trade yet today.");

export default {
  title: "Market",
  open(_, symbol) {
    const [tickers, panels] = [h("div", { class: "tickers" }), h("div", { class: "market" })];
    async function update() {
      const { phase, instruments } = await get("market", { depth: 10 });
      const chosen = instruments.find((i) => i.symbol === symbol) ?? instruments[0];
      const day = await get("trades", { instrument: chosen.symbol, limit: 21 });
      show(tickers, instruments.map((i) => ticker(i, i === chosen)));
      show(panels,
        phase === "post-trading" ? card("Post-trading queues", queues(chosen)) : card("Depth", ladder(chosen)),
        card(`${chosen.symbol} today`, summary(chosen), chart(day.bars, day.bar_millis, Number(chosen.tick))),
        card("Trades", tape(day.trades)));
    }
    return { element: h("div", { class: "stack" }, tickers, panels), update };
  },
};
