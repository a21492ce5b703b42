// @ts-check
// What an order would hold, and the prices that it may have, as the exchange works them out.
import { Refused } from "../kit/api.js";
import { h, keep, show } from "../kit/dom.js";
import { grouped } from "../kit/format.js";
import { explain } from "../kit/notify.js";
import { t } from "../words/terminal.js";

/**
 * @typedef {import("./types.js").Preview} Preview
 * @typedef {import("../kit/fields.js").Field} Field
 */

/** @param {Preview["band"]} range */
function between({ lowest, highest } = {}) {
  if (lowest && highest) return `${grouped(lowest)} – ${grouped(highest)}`;
  return lowest ? `≥ ${grouped(lowest)}` : highest ? `≤ ${grouped(highest)}` : t("any price");
}

/** @type {(amount?: string, currency?: string) => string} */
export const money = (amount, currency) => (amount ? `${grouped(amount)} ${currency}` : "–");

/**
 * Returns what can be read of fields that are still being typed in.
 * @param {Field[]} fields
 */
export const readable = (fields) => Object.fromEntries(fields.flatMap((field) => {
  try {
    return field.element.hidden || !field.read() ? [] : [[field.name, field.read()]];
  } catch {
    return []; // It says why when the order is sent.
  }
}));

/** @param {Preview} [p] */
const orderRows = (p) => [
  ["hold", t("To be held"), money(p?.hold, p?.currency)],
  ["most", t("Free funds cover"), p?.price || p?.most_qty ? grouped(p.most_qty) : "–"], // What a buyer can afford depends on the price.
  ["fee", t("Fee if filled"), money(p?.fee, "AMD")],
  ["guard", t("The guard allows"), p ? between(p.guard) : "–"],
  ["band", t("The band allows"), p ? between(p.band) : "–"],
];

/**
 * @param {Field[]} fields beside which a refusal may be shown
 * @param {() => Promise<Preview>} ask
 * @param {(p?: Preview) => string[][]} rowsOf each a style, a name and a value
 */
export function previewPanel(fields, ask, rowsOf = orderRows) {
  const [figures, warning] = [h("dl"), h("div", { class: "warning" })];
  let [turn, timer, due] = [0, 0, Infinity];
  /** @type {Field | undefined} */
  let blamed;

  /** @type {(p?: Preview, fault?: import("../kit/dom.js").Child) => void} */
  function draw(p, fault) {
    show(figures, rowsOf(p).map(([style, name, value]) => h("div", { class: style }, h("dt", null, name), h("dd", null, value))));
    blamed?.error();
    const field = fields.find((f) => f.name === p?.refusal?.field && !f.element.hidden);
    const refusal = p?.refusal && explain(new Refused(p.refusal));
    // What has not been typed yet is no mistake.
    blamed = field?.name && field.name in readable(fields) ? field : undefined;
    blamed?.error(refusal);
    show(warning, fault || (!field && refusal) || (p?.slips?.length ? t("This is beyond your limit against slips, so you will be asked.") : ""));
  }

  async function refresh() {
    const mine = ++turn;
    due = Infinity;
    try {
      const p = await ask();
      if (mine === turn) draw(p);
    } catch (failure) {
      if (mine === turn) draw(undefined, explain(failure));
    }
  }

  /** Leaves the figures out, and asks for none. */
  function clear() {
    clearTimeout(timer);
    [turn, due] = [turn + 1, Infinity];
    draw();
  }

  /** @param {number} wait the most milliseconds before it asks again */
  function soon(wait) {
    if (performance.now() + wait >= due) return;
    clearTimeout(timer);
    [timer, due] = [setTimeout(refresh, wait), performance.now() + wait];
  }

  draw();
  return {
    element: keep(h("div", { class: "preview" }, figures, warning)), clear, soon,
    /** Says that the terms have changed, so that the figures on their way are of no use. */
    retyped(wait = 80) {
      turn++;
      soon(wait);
    },
  };
}
