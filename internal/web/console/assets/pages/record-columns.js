// @ts-check
// The columns of a day's trades, orders and movements.
import { tag, text } from "../kit/dom.js";
import { clock, clockMillis, date, grouped, isoDate, signed } from "../kit/format.js";
import { english, reason, term } from "../kit/terms.js";
import { t } from "../words/records.js";

/** @typedef {import("../kit/table.js").Column<Record<string, any>>} Column */

/** @type {(key: string, title: string) => Column} */
const figure = (key, title) => ({ key, title, figure: true });

/** @type {(key: string, title: string) => Column} */
const serial = (key, title) => ({ key, title, figure: true, cell: (row) => row[key] });

/** @type {Column} */
const side = { key: "side", title: t("Side"), cell: (row) => text(row.side, term(row.side)) };
const instrument = { key: "instrument", title: t("Instrument") };
const party = [{ key: "trader", title: t("Trader") }, { key: "id", title: t("Order") }, { key: "client", title: t("Portfolio") }];

/** @type {Column} */
const time = { key: "time", title: t("Time"), cell: (row) => clockMillis(row.time) };

/**
 * A journal begins at the last settlement, so it may have rows of another date.
 * @type {(day: () => string) => Column}
 */
export const timeOn = (day) => ({ ...time, cell: (row) => [isoDate(row.time) !== day() && text("dim", date(row.time), " "), clock(row.time)] });

/** @type {(bothSides: boolean) => Column[]} */
export const tradeColumns = (bothSides) => [
  time, serial("trade", t("Trade")), instrument, ...(bothSides ? [] : [side]),
  figure("qty", t("Quantity")), figure("price", t("Price")), figure("amount", t("Amount, AMD")), figure("fee", t("Fee")),
  ...(bothSides ? [
    { key: "buyer", title: t("Buyer"), cell: (/** @type {Record<string, any>} */ row) => who(row.buyer, row.buy_trader, row.buy_client) },
    { key: "buy_id", title: t("Buy order") },
    { key: "seller", title: t("Seller"), cell: (/** @type {Record<string, any>} */ row) => who(row.seller, row.sell_trader, row.sell_client) },
    { key: "sell_id", title: t("Sell order") },
  ] : [...party, { key: "counterparty", title: t("Counterparty") }]),
  { key: "session", title: t("Session"), cell: (row) => [term(row.session), row.addressed && [" ", tag("dim", term("addressed"))]] },
  { key: "status", title: t("Status"), wrap: true, cell: (row) => row.status === "busted" && [tag("bad", term("busted")), " ", row.reason] },
];

/** @type {(member: string, trader: string, client?: string) => import("../kit/dom.js").Child} */
const who = (member, trader, client) => [member, text("dim", trader !== member && ` ${trader}`, client && ` · ${client}`)];

/** @param {Record<string, any>} o */
const orderTerms = (o) => [
  o.tif !== "day" && o.tif.toUpperCase(), o.stop && `${term("stop")} ${grouped(o.stop)}`, o.visible && `${term("iceberg")} ${grouped(o.visible)}`,
  o.to && `→ ${o.to}`, o.close_out && t("close-out"), o.session === "post-trading" && term(o.session),
].filter(Boolean).join(", ");

/** @type {Record<string, string>} */
const statusStyles = { filled: "good", rejected: "bad", cancelled: "dim", expired: "dim" };

/** @type {(everybody: boolean) => (Column | false)[]} */
export const orderColumns = (everybody) => [
  time, serial("order", "№"), everybody && { key: "member", title: t("Member") }, ...party, instrument, side,
  figure("qty", t("Quantity")), figure("price", t("Price")), figure("filled", t("Filled")), figure("avg_price", t("Average price")),
  { key: "tif", title: t("Terms"), cell: orderTerms },
  { key: "status", title: t("Status"), cell: (row) => text(statusStyles[row.status], term(row.status)) },
  { key: "reason", title: t("Reason"), wrap: true, cell: (row) => row.reason && row.status !== "expired" && [reason(row.reason), row.text && text("dim", ": ", english(row.text))] },
];

/** @type {(everybody: boolean, day: () => string) => (Column | false)[]} */
export const movementColumns = (everybody, day) => [
  timeOn(day), everybody && { key: "member", title: t("Member") }, { key: "kind", title: t("Kind"), cell: (row) => t(row.kind) },
  { key: "currency", title: t("Currency") },
  { ...figure("amount", t("On the account")), cell: (row) => row.amount && signed(row.amount) },
  { ...figure("memo", t("Off the account")), cell: (row) => row.memo && grouped(row.memo) },
  { key: "reference", title: t("Reference") },
  { key: "state", title: t("State"), cell: (row) => (row.state === "replaced" ? t("replaced") : term(row.state)) },
  { key: "note", title: t("Note"), wrap: true }, { key: "by", title: t("By") },
];
