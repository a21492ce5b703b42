// @ts-check
// What surveillance finds in a day, for operators and auditors. The argument is a date.
import { accepted, change, commandLine, get } from "../kit/api.js";
import { card, facts, h, keep, show, tag, text } from "../kit/dom.js";
import { Failure } from "../kit/failure.js";
import { field } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { clock, dateTime, grouped } from "../kit/format.js";
import { explain, toast } from "../kit/notify.js";
import { table } from "../kit/table.js";
import { english, term } from "../kit/terms.js";
import { spoken } from "../kit/words.js";
import { figures, patterns } from "../words/alerts.js";
import { t } from "../words/records.js";
import { alertBook } from "./alert-book.js";
import { dayChoice } from "./days.js";

/**
 * @typedef {{alert: string, time: string, by: string, role: string, remark: string}} Closing
 *
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} kind
 * @property {string} time
 * @property {string} instrument
 * @property {string[]} members
 * @property {string[]} [affected]
 * @property {string} gain
 * @property {string} text
 * @property {{member: string, id: string}[]} orders
 * @property {number[]} trades
 * @property {Record<string, string>} figures
 * @property {Closing[]} [closings]
 *
 * @typedef {{date?: string, settled: boolean, alerts: Alert[], lapsed?: Closing[]}} Day
 */

const mostListed = 40;

/** @type {Record<string, string>} */
const kinds = {
  round_trip: t("Round trip"), marking_close: t("Marking the close"), spoofing: t("Spoofing"), guard_lock: t("Locking the guard"),
  close_out_hunt: t("Hunting close-outs"), off_market: t("Off-market trade"),
};

/** @param {(string | number)[]} all */
const some = (all) => (all.slice(0, mostListed).join(", ") || "–") + (all.length > mostListed ? ` … (${grouped(all.length)})` : "");

/** @param {Closing} c */
const closing = (c) => t("Closed on {time} by {login} ({role}): {remark}", { time: dateTime(c.time), login: c.by, role: term(c.role), remark: c.remark });

/** @param {Alert} a */
const state = (a) => (a.closings ? t("Closed") : t("Open"));

/** @param {Alert} a */
const stateTag = (a) => tag(a.closings ? "good" : "warn", state(a));

/** @param {string} id */
const closer = (id) => form({
  label: t("Close the alert"), fields: [field({ name: "remark", label: t("Remark"), required: true, attributes: { maxlength: 500 } })],
  actions: [{
    label: t("Close the alert"), style: "primary",
    async run({ remark }) {
      accepted(await change("commands", { line: commandLine("close-alert", { alert: id, remark }) }));
      toast("good", t("The alert is closed."));
    },
  }],
});

/** @type {(a: Alert, parts: {book: HTMLElement, closer: HTMLElement}) => import("../kit/dom.js").Child} */
const details = (a, parts) => [
  card([`${kinds[a.kind] ?? a.kind} · ${a.instrument} · ${clock(a.time)} `, stateTag(a)], h("div", { class: "stack" },
    h("p", { class: "dim" }, spoken(patterns[a.kind])), h("p", null, english(a.text)),
    facts(Object.entries(a.figures).map(([name, value]) => [spoken(figures[name]) ?? english(name.replaceAll("_", " ")), grouped(value)])),
    h("p", { class: "dim" }, `${a.id}. ${t("Orders")}: ${some(a.orders.map((o) => `${o.member} ${o.id}`))}. ${t("Trades")}: ${some(a.trades)}.`),
    h("div", null, a.closings?.map((c) => h("p", null, closing(c)))), parts.closer)),
  card(t("The book at that moment"), parts.book),
];

/** @type {import("../kit/page.js").Page} */
export default {
  every: 5000, // The detectors judge the whole day each time.
  open(_status, argument) {
    const day = dayChoice({ first: argument, changed: () => load().catch((failure) => show(summary, explain(failure))) });
    const [summary, lapsed] = [h("p"), h("div")];
    const detail = h("div", { class: "stack alert-detail", tabindex: -1 });
    /** @type {Alert[]} */
    let alerts = [];
    /** @type {{id: string, book: HTMLElement, closer: HTMLElement} | undefined} */
    let chosen;

    /** @type {ReturnType<typeof table<Alert>>} */
    const list = table({
      label: t("Alerts"), key: (a) => a.id, sort: "-time", size: 10, tools: day.element, none: t("There are no alerts."),
      rowClass: (a) => a.id === chosen?.id && "marked",
      columns: [
        { key: "time", title: t("Time"), cell: (a) => clock(a.time) }, { key: "kind", title: t("Kind"), value: (a) => kinds[a.kind] ?? a.kind },
        { key: "instrument", title: t("Instrument") }, { key: "members", title: t("Members"), value: (a) => a.members.join(", ") },
        { key: "affected", title: t("At the cost of"), wrap: true, value: (a) => a.affected?.join(", ") ?? "" },
        { key: "gain", title: t("Gain, AMD"), figure: true }, { key: "state", title: t("State"), value: state, cell: stateTag },
        { key: "id", title: t("Alert"), cell: (a) => h("button", { type: "button", class: "link", onclick: () => choose(a.id) }, a.id) },
      ],
    });

    /** @param {string} id */
    function choose(id) {
      chosen = { id, book: alertBook(id), closer: closer(id) };
      draw();
      detail.focus();
    }

    function draw() {
      const alert = alerts.find((a) => a.id === chosen?.id);
      list.set(alerts);
      show(detail, alert && chosen && details(alert, chosen));
    }

    async function load() {
      const asked = day.value();
      /** @type {Day | Failure} */
      const found = await get("alerts", { date: asked }).catch((failure) => {
        if (failure instanceof Failure && [400, 404].includes(failure.status)) return failure;
        throw failure;
      });
      if (asked !== day.value()) return;
      if (found instanceof Failure) {
        alerts = [];
        show(summary, text("bad", explain(found)));
        show(lapsed);
        return draw();
      }
      alerts = found.alerts;
      const open = alerts.filter((a) => !a.closings).length;
      show(summary, t("Open: {open}. Closed: {closed}.", { open: grouped(open), closed: grouped(alerts.length - open) }), " ",
        text("dim", t("An alert is a lead, and changes nothing."), !found.settled && [" ", t("More trading may change these.")]));
      show(lapsed, found.lapsed && card(t("Closed, and no longer found"), found.lapsed.map((c) => h("p", null, `${c.alert}. ${closing(c)}`))));
      draw();
    }
    return {
      element: h("div", { class: "stack" }, card("", keep(summary), list.element), keep(detail), keep(lapsed)),
      async update(status) {
        await day.follow(status);
        await load();
      },
    };
  },
};
