// @ts-check
// A group's conditions, and the changes that wait for the next opening.
import { facts, h } from "../kit/dom.js";
import { keyLabel, valueWords } from "../kit/sentences.js";
import { changeWords } from "./sentences.js";

/**
 * Returns conditions under the keys by which a dealer sets them.
 * @param {object} conditions a group's, or those for one of its instruments
 * @returns {Record<string, string>}
 */
export const asKeys = (conditions) => Object.fromEntries(Object.entries(conditions)
  .filter(([key, value]) => typeof value !== "object" && !["dealer", "id", "symbol"].includes(key))
  .map(([key, value]) => [key.replaceAll("_", "-"), typeof value === "boolean" ? (value ? "yes" : "no") : String(value)]));

/** @param {object} conditions */
const listed = (conditions) => facts(Object.entries(asKeys(conditions)).map(([key, value]) => [keyLabel("dealing-group", key), valueWords(value)]));

/**
 * @param {import("./types.js").Conditions} c
 * @param {object} [more]
 * @param {import("./types.js").Figures} [more.account] whose own settings are shown too
 * @param {(terms: import("./types.js").InstrumentTerms) => import("../kit/dom.js").Child} [more.button]
 */
export function conditionsOf(c, { account, button } = {}) {
  const own = account?.next_leverage ? [{ key: "leverage", from: String(account.leverage), to: String(account.next_leverage), waits: true }] : [];
  return h("div", { class: "conditions" },
    [...own, ...c.waiting ?? []].map((change) => h("p", { class: "warn" }, changeWords(change))),
    listed({ ...(account && { leverage: account.leverage, swap_free: Boolean(account.swap_free) }), ...c }),
    c.instruments.map((terms) => h("div", { key: terms.symbol }, h("div", { class: "row" }, h("h3", null, terms.symbol), button?.(terms)), listed(terms))));
}
