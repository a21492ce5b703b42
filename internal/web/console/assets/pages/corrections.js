// @ts-check
// Putting right what was done: a trade, a deposit, a payment, the day itself, and what members owe because of it.
import { get } from "../kit/api.js";
import { commandButton, commandForm } from "../kit/commands.js";
import { card, h, styles, text } from "../kit/dom.js";
import { clock, date } from "../kit/format.js";
import { describe } from "../kit/sentences.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { term } from "../kit/terms.js";
import { t } from "../words/operator.js";

await styles("pages/operator.css");

/** @type {(verb: string, title: string) => Promise<HTMLElement>} */
const part = async (verb, title) =>
  h("div", { class: "stack" }, h("h2", { class: "lead" }, title), h("p", { class: "hint" }, describe({ verb, values: {} }).means), await commandForm(verb));

const tradeTable = () => table({
  label: t("Trades of the open day"), path: "records/trades", query: () => ({ date: "open" }), sort: "-trade", size: 15,
  key: (row) => row.trade, none: t("The open day has no trade."),
  columns: [
    { key: "trade", title: t("Trade"), figure: true, cell: (row) => row.trade },
    { key: "time", title: t("Time"), cell: (row) => clock(row.time) },
    { key: "instrument", title: t("Instrument") },
    { key: "price", title: t("Price"), figure: true },
    { key: "qty", title: t("Quantity"), figure: true },
    { key: "buyer", title: t("Buyer") },
    { key: "seller", title: t("Seller") },
    { key: "actions", title: "", cell: (row) => (row.status === "busted" ? text("bad", term("busted")) : commandButton("bust", { trade: String(row.trade) })) },
  ],
});

const owed = [{ key: "member", title: t("Member") }, { key: "amount", title: t("Amount"), figure: true }, { key: "currency", title: t("Currency") }];
const dated = { key: "date", title: t("Date"), cell: (/** @type {Record<string, string>} */ row) => date(row.date) };

const claimTable = () => table({
  label: t("Claims"), key: (k) => k.id, none: t("No member owes anything."),
  columns: [
    { key: "id", title: t("Claim") }, dated, ...owed, { key: "origin", title: t("Origin") }, { key: "reason", title: t("Reason"), wrap: true },
    { key: "actions", title: "", cell: (k) => ["repay", "write-off"].map((verb) => commandButton(verb, { claim: k.id }, { asks: true, present: { amount: k.amount } })) },
  ],
});

const voidedTable = () => table({
  label: t("Voided payments"), key: (p) => p.reference, size: 10, none: t("No payment is voided."),
  columns: [
    { key: "reference", title: t("Payment") }, dated, ...owed,
    { key: "returning", title: t("State"), cell: (p) => (p.returning ? t("returns at the next opening") : t("returned")) },
    { key: "actions", title: "", cell: (p) => commandButton("confirm", { payment: p.reference }, { label: t("The bank has paid it") }) },
  ],
});

/** @type {import("../kit/page.js").Page} */
export default {
  every: 3000,
  async open(_, chosen) {
    const [trades, claims, voided] = [tradeTable(), claimTable(), voidedTable()];
    const [bust, reverse, voiding, redate, reopen] = await Promise.all([
      commandForm("bust"), part("reverse-deposit", t("Take back a deposit")), part("void", t("Void a payment")),
      part("redate", t("Change the day's date")), part("reopen", t("Go back to trading")),
    ]);
    async function update() {
      if (parts.chosen() === "trades") return trades.refresh();
      const totals = await get("clearing/totals");
      claims.set(totals.claims);
      voided.set(totals.voided);
    }
    const parts = tabs({
      label: t("Corrections"), chosen, changed: update,
      tabs: [
        { key: "trades", title: t("Trades"), element: h("div", { class: "stack" }, trades.element, bust) },
        { key: "deposits", title: t("Deposits"), element: reverse },
        { key: "payments", title: t("Payments"), element: h("div", { class: "stack" }, voiding, h("h3", null, t("Voided payments")), voided.element) },
        { key: "claims", title: t("Claims"), element: claims.element },
        { key: "day", title: t("The day"), element: h("div", { class: "grid" }, redate, reopen) },
      ],
    });
    return { element: card("", parts.element), update };
  },
};
