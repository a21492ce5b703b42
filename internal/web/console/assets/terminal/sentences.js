// @ts-check
// Orders and their fates in words.
import { grouped } from "../kit/format.js";
import { reason } from "../kit/terms.js";
import { t } from "../words/terminal.js";
import { currencyOf } from "./prices.js";

/**
 * @typedef {{instrument?: string, side?: string, qty?: string | number, price?: string}} Core
 * @typedef {{stop?: string, visible?: string | number, tif?: string, to?: string, client?: string, account?: string}} Extras
 */

/** @type {(o: Core) => Record<string, string>} */
const figures = (o) => ({ qty: grouped(o.qty), currency: currencyOf(o.instrument ?? ""), price: o.price ? grouped(o.price) : t("VWAP") });

/** @param {Core} o */
export const headline = (o) =>
  (o.side === "buy" ? t("Buy {qty} {currency} at {price}", figures(o)) : t("Sell {qty} {currency} at {price}", figures(o)));

/**
 * Returns what sets an order apart from a plain limit order for the day.
 * @param {Extras} o
 */
export const extras = (o) => [
  o.stop && t("stop {price}", { price: grouped(o.stop) }),
  o.visible && t("showing {qty}", { qty: grouped(o.visible) }),
  o.tif !== "day" && o.tif?.toUpperCase(),
  o.to && t("addressed to {member}", { member: o.to }),
  (o.client || o.account) && t("portfolio {client}", { client: o.client ?? o.account }),
].filter(Boolean).join(", ");

/** @param {Core & Extras} o */
export const describe = (o) => [headline(o), extras(o)].filter(Boolean).join(", ");

/** @param {import("./types.js").Fill} f */
export function filled(f) {
  if (f.busted) return t("The exchange has cancelled trade {trade}: {order}", { trade: f.trade, order: headline(f) });
  return f.side === "buy" ? t("Bought {qty} {currency} at {price}", figures(f)) : t("Sold {qty} {currency} at {price}", figures(f));
}

/** @param {import("./types.js").Cancel} c */
export const cancelled = (c) => t("Cancelled ({reason}): {order}", { reason: reason(c.reason), order: headline({ ...c, qty: c.qty - c.filled }) });

/** @param {import("./types.js").Offer} o */
export const offered = (o) => (o.side === "buy"
  ? t("{member} would buy {qty} {currency} from you at {price}", { member: o.from, ...figures(o) })
  : t("{member} would sell you {qty} {currency} at {price}", { member: o.from, ...figures(o) }));
