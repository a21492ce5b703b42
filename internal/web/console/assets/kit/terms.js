// @ts-check
// The API's codes, in the reader's language.
import { alarms } from "../words/alarms.js";
import { t } from "../words/kit.js";
import { reasons } from "../words/reasons.js";
import { h } from "./dom.js";
import { language, spoken } from "./words.js";

/** @param {string | undefined} code a phase, side, role, state or kind of order */
export const term = (code) => t(code ?? "");

/** @param {string} code why something was refused or cancelled */
export const reason = (code) => spoken(reasons[code]) ?? code;

/**
 * Marks the exchange's own words, which are not translated, so that a screen reader speaks them as English.
 * @param {import("./dom.js").Child} words
 */
export const english = (words) => h("span", { lang: "en" }, words);

/** @param {{reason: string, text?: string}} rejected */
export const refusal = (rejected) =>
  [h("strong", null, t("Refused: {reason}.", { reason: reason(rejected.reason) })), rejected.text && [" ", english(rejected.text)]];

/**
 * Returns an alarm in the reader's language. The exchange's text follows where it has more than the count.
 * @param {{kind: string, count: number, text: string}} raised
 */
export function alarm({ kind, count, text }) {
  if (language === "en" || !alarms[kind]) return english(text);
  return [`${spoken(alarms[kind])}: ${count}`, !text.endsWith(`: ${count}`) && [" (", english(text), ")"]];
}
