// @ts-check
// The terminal of a dealer's client. Its figures are pushed.
import { createChart } from "../chart.js";
import { conditionsOf } from "../dealing/conditions.js";
import { desk } from "../dealing/desk.js";
import { changeLevels, closePosition } from "../dealing/dialogs.js";
import { historyTable, statementForm } from "../dealing/history.js";
import { orderTable, positionTable } from "../dealing/holdings.js";
import { herald } from "../dealing/news.js";
import { standing } from "../dealing/standing.js";
import { ticket } from "../dealing/ticket.js";
import { card, empty, h, keep, show, styles, tag, text } from "../kit/dom.js";
import { action } from "../kit/form.js";
import { grouped } from "../kit/format.js";
import { listen } from "../kit/stream.js";
import { tabs } from "../kit/tabs.js";
import { term } from "../kit/terms.js";
import { activity } from "../terminal/activity.js";
import { t } from "../words/dealing.js";

await Promise.all(["terminal/ticket.css", "dealing/dealing.css"].map(styles));

/** @typedef {import("../dealing/types.js").State} State */

/** @type {(q: import("../dealing/types.js").Quote, chosen: boolean) => HTMLElement} */
const quoteLink = (q, chosen) => h("a", { key: q.instrument, class: "dealing-quote", href: `#deal/${q.instrument}`, "aria-current": chosen && "true" },
  h("strong", null, q.instrument), !q.live && tag("warn", t("no quote")),
  text(q.live ? "prices" : "prices dim", `${grouped(q.bid)} / ${grouped(q.ask)}`));

/**
 * Returns the prices to mark on the chart: the account's own, in one instrument.
 * @type {(s: State, symbol: string) => {price: string, style: string}[]}
 */
const marks = ({ positions, pending }, symbol) => [...positions.map((p) => ({ ...p, price: p.open_price, stop: "" })), ...pending]
  .filter((held) => held.instrument === symbol)
  .flatMap((held) => [[held.price, held.side], [held.stop, held.side], [held.sl, "warn"], [held.tp, "good"]])
  .flatMap(([price, style]) => (price ? [{ price, style: style ?? "" }] : []));

/** @type {import("../kit/page.js").Page} */
export default {
  pushed: true,
  open({ login, time }, argument, frame) {
    /** @type {State} */
    let state;
    let [symbol, past] = [argument, ""];
    const [quotes, phase, conditions] = [h("nav", { "aria-label": t("Instruments") }), h("div"), h("div")].map(keep);
    const [figures, chart, history, hear] = [standing(), createChart(), historyTable({}), herald()];
    const waiting = activity({ again: (request) => asking.again(request), discard: (request) => asking.discard(request) });
    const asking = desk(`${login.name}.${login.account}`, waiting.waiting, catchUp);
    const order = ticket(asking);

    /** @type {(kind: "position" | "order", held: import("../dealing/types.js").Holding) => HTMLElement} */
    const levels = (kind, held) => action(t("Levels"), () => changeLevels(asking, state, kind, held), { key: `levels ${held.id}` });
    const positions = positionTable((p) => [levels("position", p), action(t("Close"), () => closePosition(asking, () => state, p), { key: `close ${p.id}` })]);
    const orders = orderTable((o) => [levels("order", o), action(t("Cancel"), () => asking.cancel(o), { key: `cancel ${o.id}` })]);
    const lists = tabs({
      label: t("Your account"), changed: catchUp,
      tabs: [
        { key: "positions", title: t("Positions"), element: positions.element }, { key: "orders", title: t("Orders"), element: orders.element },
        { key: "history", title: t("History"), element: history.element }, { key: "statement", title: t("Statement"), element: statementForm({}, time) },
        { key: "conditions", title: t("Conditions"), element: conditions },
      ],
    });

    function catchUp() {
      hear();
      if (lists.chosen() === "history") history.refresh();
    }

    /** @param {Set<string>} changed */
    function draw(changed) {
      const { figures: f, status } = state;
      const quote = state.quotes.find((q) => q.instrument === symbol) ?? state.quotes[0];
      symbol = quote.instrument;
      figures.update(f, state.conditions);
      order.update(state, quote);
      show(quotes, state.quotes.map((q) => quoteLink(q, q === quote)));
      show(phase, status.phase !== "trading" && h("p", { class: "warn" }, t("Deals are made only during trading. Now: {phase}.", { phase: term(status.phase) })));
      show(conditions, conditionsOf(state.conditions, { account: f }));
      if (changed.has("positions")) positions.set(state.positions);
      if (changed.has("pending")) orders.set(state.pending);
      lists.retitle("positions", [t("Positions"), state.positions.length > 0 && text("count", state.positions.length)]);
      lists.retitle("orders", [t("Orders"), state.pending.length > 0 && text("count", state.pending.length)]);
      const bars = state.prices.filter((bar) => bar.instrument === symbol).sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
      chart.draw({ bars, barMillis: bars[0]?.millis, tick: quote.tick, levels: marks(state, symbol), quote: quote.live ? [quote.bid ?? "", quote.ask ?? ""] : [] });
      // Whatever adds a line to the history changes one of these.
      const now = JSON.stringify([f.entries, f.standing, f.no_cover, f.group, f.leverage, f.next_leverage, f.blocked, f.close_only, f.swap_free,
        state.conditions, state.pending, state.positions.map((p) => [p.sl, p.tp])]);
      if (now !== past) catchUp();
      past = now;
    }

    const screen = keep(h("div", { class: "dealing" }, figures.element, h("div", { class: "quotes" }, quotes, phase),
      h("section", { class: "card ticket-panel", "aria-label": t("New order") }, order.element),
      h("section", { class: "card lists", "aria-label": t("Your account") }, lists.element),
      h("div", { class: "prices-chart" }, card(t("Trades on the exchange"), chart.element)), waiting.pending));
    const element = h("div", null, empty(t("Loading…")));
    const stream = listen(["account", "chart"], frame, (/** @type {State} */ latest, changed) => {
      const first = !state;
      state = latest;
      if (first) element.replaceChildren(screen);
      draw(changed);
      if (first) asking.resume();
    });
    return {
      element,
      go(chosen) {
        symbol = chosen;
        if (state) draw(new Set());
      },
      close: () => [stream, asking, order].forEach((part) => part.close()),
    };
  },
};
