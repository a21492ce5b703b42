// @ts-check
// What surveillance finds in a day, for operators and auditors. The page's argument is the date of a settled day.
import { get } from "../api.js";
import { card, empty, facts, h, show, tag, text } from "../dom.js";
import { clock, date, grouped } from "../format.js";
import { choice, form, required } from "../forms.js";

/**
 * @typedef {{alert: string, time: string, by: string, role: string, remark: string}} Closing
 *
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} kind
 * @property {string} time
 * @property {string} instrument
 * @property {string} text
 * @property {{member: string, id: string}[]} orders
 * @property {number[]} trades
 * @property {Record<string, string>} figures
 * @property {Closing[]} [closings]
 *
 * @typedef {{date?: string, settled: boolean, alerts: Alert[], lapsed?: Closing[]}} Day
 */

// The detectors judge the whole day each time, so they are asked less often than the rest of the console.
const pace = 5000;
const mostListed = 40;

/** @param {(string | number)[]} all */
const some = (all) => (all.slice(0, mostListed).join(", ") || "none") + (all.length > mostListed ? ` and ${all.length - mostListed} more` : "");

/** @param {Closing} c */
const closing = (c) => `Closed on ${date(c.time)} at ${clock(c.time)} by ${c.by} (${c.role}): ${c.remark}`;

/** @param {Alert} a */
const alertCard = (a) => card(
  [`${a.kind.replaceAll("_", " ")} · ${a.instrument} · ${clock(a.time)}`, a.closings ? tag("good", "closed") : tag("warn", "open")],
  h("p", null, a.text),
  facts(Object.entries(a.figures).map(([name, value]) => [name.replaceAll("_", " "), grouped(value)])),
  h("p", { class: "dim" }, `Id: ${a.id}. Orders: ${some(a.orders.map((o) => `${o.member} ${o.id}`))}. Trades: ${some(a.trades)}.`),
  (a.closings ?? []).map((c) => h("p", null, closing(c))));

/**
 * Puts the open alerts in the form's list, and keeps the one that is chosen.
 * @param {HTMLSelectElement} list
 * @param {Alert[]} open
 */
function offer(list, open) {
  const chosen = list.value;
  show(list, h("option", { value: "" }, "Choose one"), open.map((a) => h("option", null, a.id)));
  list.value = open.some((a) => a.id === chosen) ? chosen : "";
}

export default {
  title: "Alerts",
  roles: ["operator", "auditor"],
  /**
   * @param {object} _status
   * @param {string} chosen
   */
  open(_status, chosen) {
    const [heading, cards] = [h("p"), h("div", { class: "stack" })];
    const day = h("input", {
      type: "date", value: chosen,
      onchange: () => (location.hash = day.value ? `alerts/${day.value}` : "alerts"),
    });
    const closer = form([choice("Alert", "alert", []), required("Remark", "remark", { maxlength: 500, size: 60 })], ["Close it", "close-alert"]);
    const list = closer.querySelector("select");
    list.required = true;
    const element = h("div", { class: "stack" }, card("Surveillance", heading, h("div", { class: "row" }, h("label", null, "Day", day)), closer), cards);
    let asked = -Infinity;
    closer.addEventListener("submit", () => addEventListener("luma:changed", () => (asked = -Infinity), { once: true, capture: true }));

    async function update() {
      if (performance.now() - asked < pace) return;
      /** @type {Day} */
      let found;
      try {
        found = await get("alerts", { date: chosen });
      } catch (failure) {
        if (![400, 404].includes(/** @type {{status: number}} */ (failure).status)) throw failure;
        found = { date: `${chosen} is no trading day`, settled: true, alerts: [] };
      }
      asked = performance.now();
      const open = found.alerts.filter((a) => !a.closings);
      show(heading, `${found.date ?? "No day has opened yet"}: ${open.length} open, ${found.alerts.length - open.length} closed. `,
        text("dim", "An alert is a lead, and changes nothing.", !found.settled && " More trading may change these."));
      offer(list, open);
      show(cards, found.alerts.length ? found.alerts.toReversed().map(alertCard) : card("", empty("There are no alerts.")),
        found.lapsed && card("Closed, and no longer found", found.lapsed.map((c) => h("p", null, `${c.alert}. ${closing(c)}`))));
    }
    return { element, update };
  },
};
