// @ts-check
// A dealing account's orders and history, in the reader's language.
import { grouped } from "../kit/format.js";
import { keyLabel, valueWords } from "../kit/sentences.js";
import { reason, term } from "../kit/terms.js";
import { t } from "../words/dealing.js";

/** @typedef {import("./types.js").Line} Line */

/** @param {Record<string, any>} deal */
export const lots = ({ side, qty, instrument }) =>
  (side === "buy" ? t("Buy {qty} {instrument}", { qty: grouped(qty), instrument }) : t("Sell {qty} {instrument}", { qty: grouped(qty), instrument }));

/** @param {Record<string, any>} order */
export const describe = (order) => [
  lots(order), order.type && order.type !== "market" && term(order.type), order.price && t("at {price}", { price: grouped(order.price) }),
  order.stop && t("stop {price}", { price: grouped(order.stop) }), ...levels(order),
].filter(Boolean).join(", ");

/** @param {Record<string, any>} held */
const levels = ({ sl, tp }) => [sl && `${t("Stop-loss")} ${grouped(sl)}`, tp && `${t("Take-profit")} ${grouped(tp)}`].filter(Boolean);

/** @param {import("./types.js").Change} change */
export function changeWords({ instrument, key, from, to, waits }) {
  const values = [from && valueWords(from), valueWords(to ?? "none")].filter(Boolean).join(" → ");
  const words = `${instrument && key !== "instrument" ? `${instrument} · ` : ""}${keyLabel("dealing-group", key)}: ${values}`;
  return waits ? t("{change}, from the next opening", { change: words }) : words;
}

/** @type {Record<string, string>} */
const causes = {
  client: t("Deal"), pending: t("Pending order filled"), stop_loss: t("Stop-loss"), take_profit: t("Take-profit"), stop_out: t("Stop-out"),
  dealer: t("Closed by the dealer"),
};

/** @type {Record<string, string>} */
const kinds = {
  "deposit": t("Money paid in or out"), "swap": t("Swap"), "compensation": t("Negative balance forgiven"), "adjustment": t("Adjustment"),
  "annulment": t("Deal annulled"), "repricing": t("Price corrected"), "placed": t("Order placed"), "changed": t("Order changed"),
  "triggered": t("Order triggered"), "reduced": t("Order partly filled"), "cancelled": t("Order cancelled"), "levels": t("Levels set"),
  "margin-call": t("Margin call"), "margin-call-over": t("Margin call over"), "no-cover": t("A closing is waiting for the market"),
  "no-cover-over": t("No closing is waiting any longer"), "settings": t("Account changed"), "conditions": t("Conditions changed"),
  "login": t("Login changed"),
};

/** @param {Line} line */
export const what = (line) => (line.kind === "deal" ? causes[line.cause] : kinds[line.kind]) ?? line.kind;

/**
 * Returns what a line says besides its figures.
 * @param {Line} line
 */
export const details = (line) => [
  line.qty ? (line.entry ? lots(line) : describe(line)) : line.position && [line.position, ...levels(line)].join(", "),
  line.reason && reason(line.reason), line.nights && t("Nights: {n}", { n: line.nights }),
  line.corrects && t("Of entry {n}", { n: line.corrects }), line.was && t("The price was {price}", { price: grouped(line.was) }),
  line.equity && t("Equity {equity}, margin {margin}", { equity: grouped(line.equity), margin: grouped(line.margin) }),
  line.kind === "deal" && line.cause === "client" && line.by !== "client" && t("Entered for the client"),
  ...line.changes?.map(changeWords) ?? [], (line.entry || line.kind === "login") && line.text,
].filter(Boolean).join(" · ");

/** @param {Line} line */
export const news = (line) => [what(line), details(line), line.kind === "deal" && t("at {price}", { price: grouped(line.price) })].filter(Boolean).join(" · ");
