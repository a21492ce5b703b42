// @ts-check
// What the pages about whole days share: the choice of a day, and the wait while its journal is read.
import { address } from "../kit/session.js";
import { get, withQuery } from "../kit/api.js";
import { h, keep, show, styles } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { date, percent } from "../kit/format.js";
import { explain } from "../kit/notify.js";
import { t } from "../words/records.js";

await styles("pages/records.css");

/** @typedef {import("../kit/page.js").Status} Status */
/** @typedef {import("../kit/dom.js").Child} Child */

/** @param {Status} status */
export const oversees = (status) => ["operator", "auditor"].includes(status.login.role);

/** @returns {Promise<string[]>} newest first */
export const settledDays = async () => (await get("days")).map((/** @type {{date: string}} */ d) => d.date).reverse();

/**
 * A list of the open day and the settled ones. It stays on its day when another opens.
 * @param {object} spec
 * @param {string} spec.first the day that the address names, if any
 * @param {() => unknown} spec.changed
 * @param {boolean} [spec.between] also offers what was done since the last settlement
 * @param {boolean} [spec.settledOnly]
 */
export function dayChoice({ first, changed, between, settledOnly }) {
  const field = choice({ name: "date", label: t("Day"), options: [], changed });
  /** @type {string[]} */
  let settled = [];
  let [known, wanted] = ["", first];
  return {
    element: field.element,
    value: () => field.input.value,
    isSettled: () => settled.includes(field.input.value),
    /** @param {Status} status */
    async follow(status) {
      const state = `${status.date} ${status.phase === "idle"}`;
      if (state === known) return;
      settled = await settledDays();
      known = state;
      /** @type {[string, string][]} */
      const options = settled.map((d) => [d, date(d)]);
      const open = !settledOnly && status.date && !settled.includes(status.date) ? status.date : "";
      if (open) options.unshift([open, t("{date} (open)", { date: date(open) })]);
      else if (between) options.splice(Math.min(1, options.length), 0, ["open", t("Since the last settlement")]);
      // A day that there is not stays chosen, so that the exchange says so and no other is taken for it.
      if (wanted && wanted !== "open" && !options.some(([value]) => value === wanted)) options.push([wanted, wanted]);
      const chosen = wanted || field.input.value;
      field.offer(options);
      field.input.value = options.find(([value]) => value === chosen)?.[0] ?? options[0]?.[0] ?? "";
      wanted = "";
    },
  };
}

/** @type {(label: string, done: number) => Child} */
export const progress = (label, done) =>
  h("p", { class: "row reading" }, label, h("progress", { max: 100, value: done, "aria-label": label }), percent(String(done)));

/**
 * Shows content once the node has read the chosen day, and until then how far it is.
 * @param {Child} content
 * @param {() => string} chosen
 */
export function whenRead(content, chosen) {
  const [waiting, body] = [h("div", { role: "status" }), h("div", { hidden: true }, content)];
  /** @type {string | undefined} */
  let read;
  return {
    element: keep(h("div", null, keep(waiting), keep(body))),
    /** @param {() => Promise<unknown>} fill */
    async update(fill) {
      const day = chosen();
      if (read !== day) {
        body.hidden = true;
        try {
          const { ready, percent: done } = await get("records/progress", { date: day });
          if (day !== chosen()) return;
          show(waiting, !ready && progress(t("Reading the day's journal"), done));
          if (!ready) return;
        } catch (failure) {
          return show(waiting, h("p", { class: "error" }, explain(failure)));
        }
      }
      await fill();
      if (day === chosen()) [read, body.hidden] = [day, false];
    },
  };
}

/** @type {(label: Child, path: string, query?: import("../kit/api.js").Query) => HTMLElement} */
export const viewLink = (label, path, query) => h("a", { href: address(withQuery(path, query)), target: "_blank", rel: "noopener" }, label);

/** @returns {Promise<string[]>} */
export const memberIDs = async () => (await get("members")).map((/** @type {{id: string}} */ m) => m.id);
