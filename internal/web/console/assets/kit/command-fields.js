// @ts-check
// The fields of a command's form. They are built from its own declaration, so a new command needs no script.
import { t } from "../words/commands.js";
import { get } from "./api.js";
import { h } from "./dom.js";
import { choice, field, figure, labelled, verbatim } from "./fields.js";
import { picker } from "./picker.js";
import { keyLabel } from "./sentences.js";

/**
 * @typedef {object} Key
 * @property {string} name
 * @property {string} label
 * @property {string} hint what its value looks like
 * @property {boolean} required
 * @property {string[]} [choices]
 * @property {string} [list] which of the market's lists its value comes from
 *
 * @typedef {{verb: string, does: string, consequence?: string, keys: Key[], console?: {page: string, card: string, label: string}}} Verb
 * @typedef {{members: {id: string, name: string, traders: string[]}[], instruments: string[], currencies: {currency: string, decimals: number}[]}} Names
 */

/** @type {Map<string, Promise<any>>} */
const underWay = new Map();

/**
 * Lets the forms of a page share one request.
 * @param {string} path
 */
function shared(path) {
  const answer = underWay.get(path) ?? get(path).finally(() => underWay.delete(path));
  underWay.set(path, answer);
  return answer;
}

/** @type {() => Promise<Verb[]>} */
export const declarations = () => shared("commands");

/** @type {() => Promise<Names>} */
export const names = () => shared("members/names");

/** @param {string} name */
export const declaration = async (name) => (await declarations()).find((verb) => verb.verb === name);

/** @type {Record<string, string>} */
const examples = {
  "CURRENCY:NUMBER,…": "AMD:9001,USD:9002", "CURRENCY:BIC,…": "USD:BANKUS33", "CURRENCY:SYSTEM,…": "EUR:TGT", "TRADER,…": "DESK1,DESK2",
  "DATE,…|none": "2026-12-01,2026-12-02", "HH:MM|none": "14:30", "ASSET,…|none": "EUR,RUB", "SYMBOL": "USD/AMD", "CODE": "AM",
};

/**
 * Reads a duration as a sentence shows one, such as "1 h 30 min", or as a script writes it.
 * @param {string} typed
 */
export function readDuration(typed) {
  const units = new Map([[t("h"), "h"], [t("min"), "m"], ["min", "m"], [t("s"), "s"]]);
  const plain = typed.toLowerCase().replace(/\p{L}+/gu, (unit) => units.get(unit) ?? unit).replace(/\s*(\p{L}+)\s*/gu, "$1").trim();
  if (!/^(0|(\d+(\.\d+)?(h|m|s|ms))*)$/.test(plain)) throw new Error(t("Write a duration, such as {example}.", { example: `15 ${t("min")}` }));
  return plain;
}

/**
 * @param {string} verb
 * @param {Key[]} keys
 * @param {Record<string, string>} initial
 * @param {Record<string, string>} fixed the values of the keys that get no field
 */
export async function fieldsOf(verb, keys, initial, fixed) {
  const { members, instruments, currencies } = await names();
  /** @param {string} name */
  const valueOf = (name) => fixed[name] ?? fields.find((f) => f.name === name)?.input.value.toUpperCase();
  const decimals = () => currencies.find((c) => c.currency === (verb === "transfer" ? "AMD" : valueOf("asset") ?? valueOf("currency")))?.decimals;
  const traders = members.filter((m) => !fixed.member || m.id === fixed.member).flatMap((m) => m.traders.map((id) => [id, m.name || m.id]));
  /** @type {Record<string, string[]>} */
  const lists = { instruments, currencies: currencies.map((c) => c.currency) };

  /**
   * @param {Key} key
   * @returns {import("./fields.js").Field}
   */
  function fieldOf({ name, required, hint, list = "", choices, label }) {
    const spec = { name, required, label: keyLabel(verb, name) ?? label, value: initial[name] };
    const options = choices?.map((value) => [value, t(value)]) ?? lists[list];
    if (options) return choice({ ...spec, options: required ? options : [["", "–"], ...options] });
    if (list === "traders") return picker({ ...spec, options: traders, free: true });
    if (list === "members") {
      const only = required && members.length === 1 ? members[0].id : undefined;
      return picker({ ...spec, value: spec.value ?? only, options: members.map((m) => [m.id, m.name || m.id]), free: true });
    }
    if (hint === "DATE") return field({ ...spec, type: "date" });
    if (hint === "DURATION") {
      return labelled({ ...spec, hint: t("Such as {example}", { example: `15 ${t("min")}` }) }, h("input", verbatim), { parse: readDuration });
    }
    if (hint === "AMOUNT") return figure({ ...spec, decimals, signed: true });
    if (hint === "RATE") return figure({ ...spec, decimals: 6, signed: true });
    if (hint === "PRICE" || hint === "DRAMS") return figure({ ...spec, decimals: 4 });
    if (hint === "PERCENT") return figure(spec);
    if (hint === "LOTS" || hint === "N") return figure({ ...spec, decimals: 0, signed: name === "contracts" });
    return field({ ...spec, hint: examples[hint] && t("Such as {example}", { example: examples[hint] }) });
  }
  const fields = keys.map(fieldOf);
  return fields;
}
