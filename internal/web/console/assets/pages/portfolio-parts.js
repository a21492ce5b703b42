// @ts-check
// The tables of one portfolio, which its client and its broker both see.
import { card, h, styles, tag, text } from "../kit/dom.js";
import { dateTime, grouped, isZero, percent, signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/clients.js";

await styles("pages/portfolio.css");

/**
 * @typedef {{member: string, client: string, value: string, initial_margin: string, minimum_margin: string, prr1: string, prr2: string}} Risk
 * @typedef {Risk & {number: number, time: string, owner: string}} Notice
 * @typedef {"covered" | "notice" | "close-out"} Standing
 * @typedef {{order: number, instrument: string, side: string, qty: number, filled: number, price: string, stop?: string}} Order
 * @typedef {{trade: number, time: string, instrument: string, side: string, qty: number, price: string, close_out?: boolean}} Trade
 * @typedef {{time: string, state: string, prr2: string}} Step
 *
 * @typedef {object} Position
 * @property {string} asset
 * @property {string} planned
 * @property {string} balance
 * @property {string} unsettled
 * @property {string} fees
 * @property {string} loans
 * @property {string} variation_margin
 * @property {string} long_percent
 * @property {string} short_percent
 * @property {string} [price]
 * @property {string} price_currency
 * @property {boolean} liquid
 * @property {boolean} [future]
 *
 * @typedef {object} Activity
 * @property {string} currency
 * @property {string} category
 * @property {Standing} standing
 * @property {boolean} close_only
 * @property {string} [deadline]
 * @property {Position[]} positions
 * @property {Notice[]} notices
 * @property {Order[]} orders
 * @property {Trade[]} trades
 * @property {Step[]} close_outs
 *
 * @typedef {Risk & Activity} Portfolio
 */

/** @param {string} figure */
export const negative = (figure) => figure.startsWith("-");

/** @type {Record<string, string>} */
export const deadlines = {
  "today": t("by the end of today's trading"), "next-cutoff": t("by the next trading day's cutoff"),
  "cutoff": t("by today's cutoff"), "missed": t("overdue"),
};

/** @type {Record<string, string>} */
const steps = {
  due: t("Close-out became due"), postponed: t("Close-out was put off"), overdue: t("Close-out missed its deadline"),
  closed: t("Close-out is finished"), lifted: t("Close-out is no longer needed"),
};

/** @type {import("../kit/rows.js").Column<{time: string}>} */
export const timeColumn = { key: "time", title: t("Time"), cell: (row) => dateTime(row.time) };

/** @type {import("../kit/rows.js").Column<{side: string}>} */
export const sideColumn = { key: "side", title: t("Side"), cell: (row) => text(row.side, term(row.side)) };

/**
 * @param {string} title
 * @param {string} figure
 * @param {string} [hint]
 */
export const tile = (title, figure, hint) =>
  h("div", { class: "card" }, h("dt", null, title), h("dd", { class: "amount" }, signed(figure)), hint && h("dd", { class: "hint" }, hint));

/**
 * Returns the cards, and a function that fills them in.
 * @param {boolean} rates whether the positions have their risk rates
 */
export function activity(rates) {
  /** @type {(key: "planned" | "balance" | "unsettled" | "fees" | "loans" | "variation_margin", title: string) => import("../kit/rows.js").Column<Position>} */
  const sum = (key, title) => ({ key, title, figure: true, cell: (p) => signed(p[key]) });
  /** @type {(all: Position[]) => import("../kit/table.js").Spec<Position>["columns"]} */
  const positionColumns = (all) => [
    {
      key: "asset", title: t("Asset"),
      cell: (p) => [p.asset, p.future && tag("dim", t("contracts")), !p.liquid && tag("dim", t("not cover"))],
    },
    sum("planned", t("Position")),
    { key: "price", title: t("Price"), figure: true, cell: (p) => (p.price && p.asset !== p.price_currency ? `${grouped(p.price)} ${p.price_currency}` : "–") },
    sum("balance", t("Balance")), sum("unsettled", t("Unsettled")),
    all.some((p) => !isZero(p.fees)) && sum("fees", t("Fees owed")),
    all.some((p) => !isZero(p.loans)) && sum("loans", t("Loans")),
    all.some((p) => !isZero(p.variation_margin)) && sum("variation_margin", t("Variation margin")),
    rates && { key: "long_percent", title: t("Long rate"), figure: true, cell: (p) => percent(p.long_percent) },
    rates && { key: "short_percent", title: t("Short rate"), figure: true, cell: (p) => percent(p.short_percent) },
  ];
  const positions = table({ label: t("Positions"), key: (p) => p.asset, columns: positionColumns([]), none: t("The portfolio is empty.") });
  const trades = table(/** @type {import("../kit/table.js").Spec<Trade>} */ ({
    label: t("Trades"), key: (k) => `${k.trade} ${k.side}`, sort: "-time", size: 10, none: t("None today, or on the trading day before."),
    columns: [
      { ...sideColumn, cell: (k) => [text(k.side, term(k.side)), k.close_out && tag("bad", t("close-out"))] },
      { key: "qty", title: t("Quantity"), figure: true }, { key: "instrument", title: t("Instrument") },
      { key: "price", title: t("Price"), figure: true }, timeColumn,
    ],
  }));
  const closeOuts = table(/** @type {import("../kit/table.js").Spec<Step & {place: number}>} */ ({
    label: t("Close-outs"), key: (s) => s.place, size: 10, none: t("None today, or on the trading day before."),
    columns: [{ key: "state", title: t("What happened"), value: (s) => steps[s.state] }, timeColumn],
  }));
  return {
    positions: card(t("Positions"), positions.element,
      h("p", { class: "hint" }, t("A position is the balance, plus trades that are not settled yet, less fees and loans. A negative one is a debt."))),
    trades: card(t("Trades"), trades.element),
    closeOuts: card(t("Close-outs"), closeOuts.element),
    /** @param {Portfolio} p */
    set(p) {
      positions.set(p.positions, positionColumns(p.positions));
      trades.set(p.trades);
      closeOuts.set(p.close_outs.map((step, place) => ({ ...step, place })).reverse());
    },
  };
}
