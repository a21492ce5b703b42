// @ts-check
// Any day's trades, orders and movements: a member's own, or for an overseer everybody's. The argument is a date.
import { get } from "../kit/api.js";
import { card, h } from "../kit/dom.js";
import { choice, field } from "../kit/fields.js";
import { picker } from "../kit/picker.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { term } from "../kit/terms.js";
import { t } from "../words/records.js";
import { dayChoice, memberIDs, oversees, whenRead } from "./days.js";
import { movementColumns, orderColumns, tradeColumns } from "./record-columns.js";

const movementKinds = [
  "deposit", "deposit-reversed", "transfer", "withdrawal", "net-obligation", "settlement", "payment-returned", "claim-repaid",
  "fee", "payment-confirmed", "payment-failed", "payment-reissued", "payment-voided", "claim", "claim-written-off",
];

/** @type {import("../kit/page.js").Page} */
export default {
  every: 2000,
  async open(status, argument) {
    const everybody = oversees(status);
    const [market, members] = await Promise.all([get("market", { depth: 0 }), everybody ? memberIDs() : []]);
    /** @type {string[]} */
    const symbols = market.instruments.map((/** @type {{symbol: string}} */ i) => i.symbol);
    let [stale, typing] = [true, 0];

    const changed = () => {
      stale = true;
      clearTimeout(typing);
      typing = setTimeout(load, 150);
    };
    /** @type {(name: string, label: string, values: string[], word?: (value: string) => string) => ReturnType<typeof choice>} */
    const among = (name, label, values, word = String) =>
      choice({ name, label, changed, options: [["", t("All")], ...values.map((v) => /** @type {[string, string]} */ ([v, word(v)]))] });
    const day = dayChoice({ first: argument, changed, between: true });
    const member = picker({ name: "member", label: t("Member"), options: members, free: true, changed });
    const dealing = [
      among("instrument", t("Instrument"), symbols), among("side", t("Side"), ["buy", "sell"], term),
      field({ name: "trader", label: t("Trader"), changed }), field({ name: "client", label: t("Portfolio"), changed }),
    ];
    /** @type {Record<"trades" | "orders" | "movements", (typeof dealing)[number][]>} */
    const filters = {
      trades: [...dealing, among("status", t("Status"), ["done", "busted"], (s) => (s === "done" ? t("done") : term(s)))],
      orders: [...dealing, among("status", t("Status"), ["resting", "waiting", "addressed", "filled", "cancelled", "expired", "rejected"], term)],
      movements: [among("currency", t("Currency"), ["AMD", ...symbols.map((s) => s.slice(0, 3))]), among("kind", t("Kind"), movementKinds, t)],
    };
    const all = [...new Set(Object.values(filters).flat())];

    /** @type {(key: keyof filters, label: string, spec: Omit<import("../kit/table.js").Spec<any>, "label">) => ReturnType<typeof table> & {key: keyof filters, title: string}} */
    const part = (key, label, spec) => ({
      key, title: label,
      ...table({
        ...spec, label, path: `records/${key}`, exports: true, sort: "-time",
        query: () => ({ date: day.value(), ...Object.fromEntries([member, ...filters[key]].map((f) => [f.name, f.input.value.trim()])) }),
      }),
    });
    const parts = [
      part("trades", t("Trades"), {
        key: (row) => `${row.trade} ${row.side}`, columns: tradeColumns(everybody), none: t("There are no such trades on this day."),
        rowClass: (row) => row.status === "busted" && "busted",
      }),
      part("orders", t("Orders"), {
        key: (row) => row.order ?? `${row.time} ${row.trader} ${row.id}`, columns: orderColumns(everybody), none: t("There are no such orders on this day."),
      }),
      part("movements", t("Movements"), {
        key: (row) => row.number, columns: movementColumns(everybody, day.value), none: t("There are no such movements on this day."),
      }),
    ];
    const shown = tabs({ label: t("Records"), tabs: parts, changed: () => { stale = true; load(); } });
    const reading = whenRead(shown.element, day.value);

    // A settled day is asked for only when the question changes.
    async function load() {
      const chosen = parts.find((p) => p.key === shown.chosen()) ?? parts[0];
      for (const f of all) f.element.hidden = !filters[chosen.key].includes(f);
      if (!stale && day.isSettled()) return;
      await reading.update(() => {
        const anew = stale;
        stale = false;
        return anew ? chosen.restart() : chosen.refresh();
      });
    }
    let phase = status.phase;
    return {
      element: card("", h("div", { class: "row filters" }, day.element, everybody && member.element, all.map((f) => f.element)), reading.element),
      async update(now) {
        await day.follow(now);
        stale ||= now.phase !== phase && now.phase === "idle"; // Settling adds the payouts.
        phase = now.phase;
        await load();
      },
      close: () => clearTimeout(typing),
    };
  },
};
