// @ts-check
// The dealer's screen. All that it shows is pushed.
import { createChart } from "../chart.js";
import { empty, h, keep, show, styles, tag, text } from "../kit/dom.js";
import { checkbox } from "../kit/fields.js";
import { action } from "../kit/form.js";
import { clock, date } from "../kit/format.js";
import { explain, toast } from "../kit/notify.js";
import { listen } from "../kit/stream.js";
import { term } from "../kit/terms.js";
import { activity } from "../terminal/activity.js";
import { balancesPanel } from "../terminal/balances.js";
import { dealing } from "../terminal/dealing.js";
import { fillsPanel } from "../terminal/fills.js";
import { hearKeys, showKeys } from "../terminal/keys.js";
import { ladder } from "../terminal/ladder.js";
import { quote, summary, tape } from "../terminal/market.js";
import { ordersPanel } from "../terminal/orders.js";
import { settings } from "../terminal/settings.js";
import { ticket } from "../terminal/ticket.js";
import { t } from "../words/terminal.js";

await Promise.all(["terminal/ticket.css", "pages/terminal.css"].map(styles));

/**
 * @typedef {import("../terminal/types.js").State} State
 * @typedef {import("../kit/dom.js").Child} Child
 */

// The chart and the market's trades wait this many milliseconds, so that a fill and the ladder are drawn first.
const historyPace = 400;

/** @type {(name: string, label: string, ...content: Child[]) => HTMLElement} */
const panel = (name, label, ...content) => h("section", { class: `panel ${name}-panel`, "aria-label": label }, content);

/** @param {Promise<unknown>} work */
const attempt = (work) => work.catch((error) => toast("bad", explain(error)));

/** @param {State} state */
function day({ status: { phase, date: today, next, paused_until: paused, time }, suspended }) {
  const step = next && (next.step === "open" ? t("opening") : next.step === "settle" ? t("settlement") : term(next.step));
  return [
    h("div", null, suspended && tag("bad", term("suspended")), tag(phase.endsWith("trading") && phase !== "pre-trading" ? "good" : "warn", term(phase)),
      h("time", null, clock(time))),
    paused && Date.parse(paused) > Date.parse(time) ? text("warn", t("Matching is paused until {time}", { time: clock(paused) }))
      : text("dim", next ? t("{step} at {time}", { step, time: clock(next.at) }) : phase !== "idle" && date(today)),
  ];
}

/** @type {import("../kit/page.js").Page} */
export default {
  pushed: true,
  full: true,
  open({ login }, argument, frame) {
    /** @type {State | undefined} */
    let state;
    let symbol = argument;
    let historyDue = 0;
    const closing = new AbortController();
    const [quotes, today, figures] = [h("nav", { "aria-label": t("Instruments") }), h("div", { class: "today" }), h("div", { class: "head" })].map(keep);

    const chosen = settings(login.name);
    const news = activity({ again: (request) => desk.again(request), discard: (request) => desk.discard(request) });
    const desk = dealing({ owner: `${login.name}.${login.trader}`, date: () => state?.status.date, limits: chosen.limits, say: news.say, waiting: news.waiting });
    const [order, chart, trades, fills, balances] = [ticket(desk), createChart(), tape(), fillsPanel(), balancesPanel(desk, login.member ?? "")];
    const oneClick = checkbox({ name: "one-click", label: t("One click sends") });
    const book = ladder({
      pick(side, price) {
        if (!side || !oneClick.read()) return order.start(side ? { side, price } : { price });
        const terms = order.plain({ side, price });
        return terms && attempt(desk.order(terms));
      },
      cancel: (own) => own.map((o) => attempt(desk.cancel(o))),
    });
    const orders = ordersPanel(desk, (offer) => {
      choose(offer.instrument);
      order.start({ kind: "addressed", side: offer.side === "buy" ? "sell" : "buy", qty: String(offer.qty), price: offer.price, to: offer.from, client: "" });
    });

    /** @param {Set<string>} changed */
    function draw(changed) {
      const s = state;
      const all = s?.listing.symbols.flatMap((name) => s.instruments.find((i) => i.symbol === name) ?? []) ?? [];
      const i = all.find((one) => one.symbol === symbol) ?? all[0];
      if (!s || !i) return;
      if (i.symbol !== symbol) changed.add("symbol");
      symbol = i.symbol;
      /** @param {string[]} parts */
      const has = (...parts) => changed.has("symbol") || parts.some((part) => changed.has(part));
      fills.update(s, changed);
      orders.update(s, changed);
      if (has("fills", "cancels", "offers")) news.update(s);
      if (has("balances")) balances.update(s);
      if (has("status", "suspended")) show(today, day(s));
      if (has("instruments", "listing", "balances")) order.update(s, i);
      if (has("instruments", "listing", "orders")) book.update(s, i);
      if (has("instruments", "listing")) {
        show(quotes, all.map((one) => quote(one, one === i)));
        show(figures, h("h2", null, i.symbol), summary(i));
      }
      if (has("symbol")) drawHistory();
      else if (has("trades", "bars", "orders")) historyDue ||= setTimeout(drawHistory, historyPace);
    }

    function drawHistory() {
      clearTimeout(historyDue);
      historyDue = 0;
      if (!state) return;
      trades.set(state.trades.filter((trade) => trade.instrument === symbol));
      const bars = state.bars.filter((bar) => bar.instrument === symbol).sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
      const own = new Map(state.orders.filter((o) => o.instrument === symbol).map((o) => [o.price, { price: o.price, style: o.side }]));
      const tick = state.instruments.find((i) => i.symbol === symbol)?.tick;
      if (tick) chart.draw({ bars, barMillis: bars[0]?.millis, tick, levels: [...own.values()] });
    }

    /** @param {string | undefined} name */
    function choose(name) {
      if (!name) return;
      symbol = name;
      oneClick.reset();
      draw(new Set(["symbol"]));
      history.replaceState(null, "", `#terminal/${symbol}`);
    }

    function cancelAll() {
      // What a dialog is about to send is cancelled too.
      for (const open of document.querySelectorAll("dialog")) open.close();
      return attempt(desk.cancelAll());
    }

    /** @type {import("../terminal/keys.js").Shortcut[]} */
    const shortcuts = [
      { keys: "F8", code: /^F8$/, anywhere: true, does: t("Cancel all your orders, at once, wherever the focus is"), run: cancelAll },
      { keys: "B", code: /^KeyB$/, does: t("Start a buy"), run: () => order.start({ side: "buy" }) },
      { keys: "S", code: /^KeyS$/, does: t("Start a sell"), run: () => order.start({ side: "sell" }) },
      { keys: "↑ ↓", does: t("Move a price by a tick, or a quantity by a step; with Shift by ten") },
      { keys: "Enter", does: t("Send the order") },
      { keys: "Esc", code: /^Escape$/, does: t("Empty the ticket"), run: order.clear },
      { keys: "L", code: /^KeyL$/, does: t("Go to the ladder, where the arrows move and Enter clicks"), run: book.focus },
      { keys: "C", code: /^KeyC$/, does: t("Centre the ladder on the market"), run: book.centre },
      { keys: "O", code: /^KeyO$/, does: t("Go to your working orders"), run: () => orders.focus("working") },
      { keys: "D", code: /^KeyD$/, does: t("Go to the deals that are offered to you"), run: () => orders.focus("offers") },
      { keys: "I", code: /^KeyI$/, does: t("Choose the next instrument"), run: () => choose(state?.listing.symbols.at(state.listing.symbols.indexOf(symbol) + 1) ?? state?.listing.symbols[0]) },
      { keys: "W", code: /^KeyW$/, does: t("Withdrawal"), run: balances.withdraw },
      { keys: "H F1", code: /^(KeyH|F1)$/, does: t("Show these keys"), run: () => showKeys(shortcuts) },
    ];

    const editSettings = async () => chosen.edit(await desk.defaults(symbol));
    const screen = keep(h("div", { class: "terminal" },
      h("div", { class: "bar" }, quotes, today, h("div", { class: "row" },
        action(t("Keys"), () => showKeys(shortcuts)), action(t("Settings"), editSettings),
        // It is not guarded: a second press must go out even if the first is stuck.
        h("button", { type: "button", class: "panic", "aria-keyshortcuts": "F8", onclick: (event) => event.detail < 2 && cancelAll() },
          t("Cancel all"), h("kbd", { "aria-hidden": "true" }, "F8")))),
      panel("ladder", t("Price ladder"), h("div", { class: "head" }, h("h2", null, t("Price ladder")), oneClick.element), book.element),
      panel("ticket", t("New order"), order.element),
      panel("orders", t("Orders"), orders.element),
      panel("fills", t("Fills"), fills.element),
      panel("balances", t("Balances"), balances.element),
      panel("chart", t("Chart"), figures, chart.element),
      panel("tape", t("The market's trades"), h("div", { class: "head" }, h("h2", null, t("The market's trades"))), trades.element),
      h("div", { class: "foot" }, news.latest, news.pending)));
    const element = h("div", { class: "terminal-page" }, empty(t("Loading…")));

    /** @type {import("../kit/page.js").Frame["status"]} */
    function status(latest) {
      frame.status(latest);
      if (state) show(today, day(state));
    }
    /** @param {string} why */
    function lost(why) {
      oneClick.reset(); // The red bar moves the ladder as it comes and goes.
      frame.lost(why);
    }
    const stream = listen(["desk", "market", "tape"], { ...frame, status, lost }, (/** @type {State} */ latest, changed) => {
      const first = !state;
      state = latest;
      if (first) {
        element.replaceChildren(screen);
        hearKeys(shortcuts, chosen.letters, closing.signal);
        changed.add("symbol");
      }
      draw(changed);
      if (first) desk.resume();
    });

    return {
      element,
      go: choose,
      close() {
        for (const part of [stream, desk, order]) part.close();
        closing.abort();
      },
    };
  },
};
