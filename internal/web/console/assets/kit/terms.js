// @ts-check
// The API's codes, in the reader's language.
import { t } from "../words/kit.js";
import { reasons } from "../words/reasons.js";
import { h } from "./dom.js";
import { language } from "./words.js";

/** @param {string | undefined} code a phase, side, role, state or kind of order */
export const term = (code) => t(code ?? "");

/** @param {string} code why something was refused or cancelled */
export const reason = (code) => (Object.hasOwn(reasons, code) ? reasons[code][["en", "hy", "ru"].indexOf(language)] : code);

/**
 * Marks the exchange's own words, which are not translated, so that a screen reader speaks them as English.
 * @param {import("./dom.js").Child} words
 */
export const english = (words) => h("span", { lang: "en" }, words);

/** @param {{reason: string, text?: string}} rejected */
export const refusal = (rejected) =>
  [h("strong", null, t("Refused: {reason}.", { reason: reason(rejected.reason) })), rejected.text && [" ", english(rejected.text)]];
