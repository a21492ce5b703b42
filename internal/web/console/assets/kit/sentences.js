// @ts-check
// A command, as the exchange has read it, in the reader's language.
import { t } from "../words/commands.js";
import { keys } from "../words/keys.js";
import { verbs } from "../words/verbs.js";
import { date, grouped } from "./format.js";
import { spoken } from "./words.js";

/** @typedef {{verb: string, values: Record<string, string>, name?: string, file?: string}} Subject */

/** @param {string} sentence */
export const stopped = (sentence) => t("{sentence}.", { sentence });

/** @param {string} sentence that goes on after a colon */
export const continued = (sentence) => sentence.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());

/** @param {Subject} about */
function wordingOf({ verb, values, file }) {
  const outward = values.amount?.startsWith("-") && verbs[`${verb} out`];
  return { outward, ...(outward || (file && verbs.file) || verbs[`${verb} ${values.phase ?? values.switch}`] || verbs[verb]) };
}

/** @type {(verb: string, values?: Record<string, string>) => string | undefined} */
export const verbLabel = (verb, values = {}) => spoken(wordingOf({ verb, values }).label);

/** @type {(verb: string, key: string) => string | undefined} */
export const keyLabel = (verb, key) => spoken(keys[`${verb} ${key}`] ?? keys[key]);

/**
 * Returns a figure or one of a key's choices in the reader's language, and anything else as it is.
 * @param {string} value
 */
export const valueWords = (value) => (/^-?\d+(\.\d+)?$/.test(value) ? grouped(value) : t(value));

/** @type {(verb: string, key: string, value: string) => string} */
function shown(verb, key, value) {
  if (/^(amount|tick|size|contracts|lot-multiple|close-out-target)$|(price|qty|percent)$/.test(key) || `${verb} ${key}` === "band reference") return grouped(value);
  if (verb === "dealing-group" && key !== "id" || /^(sl|tp|stop|deviation|side|type|fill)$/.test(key)) return valueWords(value);
  if (key === "date" || key === "since") return date(value);
  if (key === "by") return value.replace(/(?<=\D)0[ms]/g, "").replace(/([\d.]+)([hms])/g, (_, n, unit) => `${n} ${t(unit === "m" ? "min" : unit)} `).trim();
  return /^(yes|no)$/.test(value) || ["phase", "switch", "category"].includes(key) ? t(value) : value;
}

/**
 * Returns a command's sentence without its full stop, and every value that the sentence does not name.
 * @param {Subject} about
 * @returns {{sentence: string, means?: string, rest: string[][], worded: boolean}}
 */
export function describe(about) {
  const { outward, says, means } = wordingOf(about);
  const values = Object.fromEntries(Object.entries(about.values).map(([key, value]) =>
    [key, shown(about.verb, key, outward && key === "amount" ? value.slice(1) : value)]));
  const member = about.name && about.name !== values.member ? `${about.name} (${values.member})` : values.member;
  const template = spoken(says);
  const said = (/** @type {string} */ key) => template && (template.includes(`{${key}}`) || verbs[`${about.verb} ${about.values[key]}`] && /^(phase|switch)$/.test(key));
  /** @type {Record<string, string | undefined>} */
  const named = { ...values, member, file: about.file };
  return {
    sentence: template?.replace(/\{([\w-]+)\}/g, (_, key) => named[key] ?? "") ?? t("Give the command “{verb}”", { verb: about.verb }),
    means: spoken(means),
    rest: Object.keys(values).filter((key) => !said(key)).map((key) => [keyLabel(about.verb, key) ?? key, named[key] ?? ""]),
    worded: Boolean(template),
  };
}
