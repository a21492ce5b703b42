// @ts-check
// Figures are decimal text, such as "-1234.50". Here they are read from what a person types, and reckoned with exactly.
import { t } from "../words/kit.js";
import { language } from "./words.js";

/** The reader's marks: between thousands, and before the fraction. Browsers lack Armenian's, so Intl is not asked. */
export const marks = language === "en" ? { group: ",", point: "." } : { group: "\u00a0", point: "," };

/**
 * Returns a figure as a count of its smallest units. It throws rather than round.
 * @param {string | number | bigint} figure
 * @param {number} decimals
 */
export function units(figure, decimals) {
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d*?)0*)?$/.exec(String(figure)) ?? [];
  if (!whole || fraction.length > decimals) throw new RangeError(`${figure} is no figure of ${decimals} decimals`);
  return BigInt(whole + fraction.padEnd(decimals, "0"));
}

/**
 * Is the reverse of units.
 * @param {bigint} count
 * @param {number} decimals
 */
export function decimal(count, decimals) {
  const digits = String(count < 0n ? -count : count).padStart(decimals + 1, "0");
  return (count < 0n ? "-" : "") + (decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits);
}

// Spaces may part thousands in any language. A point is taken in Armenian and Russian too, since keypads have one.
const written = language === "en"
  ? /^(\d+|[1-9]\d{0,2}(?: \d{3})+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d+))?$/
  : /^(\d+|[1-9]\d{0,2}(?: \d{3})+)(?:[,.](\d+))?$/;

/** @type {(fraction: string, decimals?: number) => void} */
function checkPlaces(fraction, decimals) {
  if (/[1-9]/.test(fraction.slice(decimals ?? Infinity))) {
    throw new Error(decimals ? t("Decimal places allowed: {n}.", { n: decimals }) : t("Write a whole number."));
  }
}

/**
 * Reads a typed figure, or throws an error that says how to write it.
 *
 * "1,000" and "1.000" are a thousand to some and one to others. Such a figure is taken only where the language's own
 * reading is also the one that the field's decimals call for.
 * @param {string} typed
 * @param {{decimals?: number, signed?: boolean}} [rules]
 */
export function readFigure(typed, { decimals, signed } = {}) {
  const [, minus, body] = /^([-−]?)(.*)$/.exec(typed.trim().replace(/\s/g, " ")) ?? [];
  const [, before, mark, after] = /^([1-9]\d{0,2})([.,])(\d{3})$/.exec(body) ?? [];
  if (mark && (decimals === undefined || mark !== (decimals < 3 ? marks.group : marks.point))) {
    checkPlaces(after, decimals); // There is no advice to give if it cannot be the small one.
    const small = `${before}${marks.point}${after.endsWith("0") ? after.slice(0, 2) : `${after}0`}`;
    throw new Error(t("{typed} can be read in two ways. Write {large} or {small}.", { typed: body, large: before + after, small }));
  }
  const [, whole, fraction = ""] = written.exec(body) ?? [];
  if (!whole) throw new Error(t("Write a number, such as {example}.", { example: `12${marks.group}500${decimals === 0 ? "" : `${marks.point}75`}` }));
  if (minus && !signed) throw new Error(t("It cannot be negative."));
  checkPlaces(fraction, decimals);
  const places = fraction.slice(0, decimals);
  return decimal(BigInt((minus && "-") + whole.replace(/\D/g, "") + places), places.length);
}
