// @ts-check
// How each market maker is keeping to its programme: its quote now, today's windows, and the month's losses.
import { get } from "../kit/api.js";
import { card, h, show, styles, tag, text } from "../kit/dom.js";
import { grouped, isoDate, month, percent } from "../kit/format.js";
import { table } from "../kit/table.js";
import { english } from "../kit/terms.js";
import { t } from "../words/makers.js";

await styles("pages/makers.css");

/**
 * @typedef {object} Window
 * @property {string} window
 * @property {string} percent
 * @property {string} min_presence_percent
 * @property {string} full_presence_percent
 * @property {string} [index]
 * @property {number} misses_left
 * @property {number[]} timeline
 * @property {string} [void_in]
 *
 * @typedef {object} Maker
 * @property {string} member
 * @property {string} programme
 * @property {boolean} volatile
 * @property {boolean} present
 * @property {Window[]} windows
 * @property {string} [group]
 * @property {string[]} [traders]
 * @property {string[]} [removed_traders]
 *
 * @typedef {{member: string, note: string}} Note
 */

const terms = [{ key: "min_qty", title: t("For at least"), figure: true }, { key: "max_spread", title: t("Within"), figure: true }];
const whose = [{ key: "member", title: t("Member") }, { key: "programme", title: t("Programme") }];

/** @param {Maker} m */
const presence = (m) => (!m.windows.length ? t("no window today") : m.present ? t("present") : t("absent"));

/** @type {import("../kit/table.js").Spec<Maker>} */
const quotes = {
  label: t("Quotes"), key: (m) => `${m.member} ${m.programme}`, size: 10, none: t("No programme is in force."),
  columns: [
    ...whose, { key: "instrument", title: t("Instrument") },
    {
      key: "present", title: t("State"), value: presence,
      cell: (m) => [tag(!m.windows.length ? "dim" : m.present ? "good" : "bad", presence(m)), m.volatile && tag("warn", t("volatile period"))],
    },
    { key: "bid", title: t("Bid"), figure: true }, { key: "ask", title: t("Ask"), figure: true }, ...terms,
    {
      key: "traders", title: t("Orders of"),
      cell: (m) => [m.traders?.join(", ") ?? t("all its traders"), m.removed_traders && tag("bad", t("{traders} removed", { traders: m.removed_traders.join(", ") }))],
    },
    { key: "group", title: t("Group") },
  ],
};

/** @param {number[]} percents */
const timeline = (percents) => h("div", { class: "timeline", role: "img", "aria-label": t("Presence through the window") },
  Array.from({ length: 60 }, (_, i) => h("i", i < percents.length ? { class: "past", "--share": `${percents[i]}%` } : null)));

/** @param {Maker & Window} w */
const missesLeft = (w) => w.misses_left >= 0 ? text(w.misses_left < 2 && "warn", w.misses_left)
  : text("bad", w.void_in && w.void_in !== w.programme ? t("month void, with {programme}", { programme: w.void_in }) : t("month void"));

/** @type {import("../kit/table.js").Spec<Maker & Window>} */
const windows = {
  label: t("Today's windows"), key: (w) => `${w.member} ${w.programme} ${w.window}`, none: t("No window falls on this weekday."),
  columns: [
    ...whose, { key: "window", title: t("Window") },
    { key: "timeline", title: t("Timeline"), sort: false, value: () => "", cell: (w) => timeline(w.timeline) }, ...terms,
    { key: "percent", title: t("Presence so far"), figure: true, cell: (w) => percent(w.percent) },
    {
      key: "min_presence_percent", title: t("Minimum / full"), figure: true,
      cell: (w) => `${percent(w.min_presence_percent)} / ${percent(w.full_presence_percent)}`,
    },
    { key: "index", title: t("Index"), figure: true, cell: (w) => text(!w.index ? "dim" : w.index.startsWith("-") ? "bad" : "good", grouped(w.index)) },
    { key: "misses_left", title: t("Misses left"), figure: true, cell: missesLeft },
  ],
};

/** @type {import("../kit/table.js").Spec<Note>} */
const losses = {
  label: t("Void windows and capped rebates"), key: (n) => `${n.member} ${n.note}`,
  columns: [{ key: "member", title: t("Member") }, { key: "note", title: t("Reason"), wrap: true, cell: (n) => english(n.note) }],
};

/** @type {import("../kit/page.js").Page} */
export default {
  open() {
    const [element, quoteTable, windowTable, lossTable] = [h("div", { class: "stack" }), table(quotes), table(windows), table(losses)];
    return {
      element,
      async update({ date, time }) {
        const thisMonth = isoDate(date ?? time).slice(0, 7);
        /** @type {[Maker[], {member: string, notes?: string[]}[]]} */
        const [makers, invoices] = await Promise.all([get("makers"), get(`invoices/${thisMonth}`)]);
        const notes = invoices.flatMap(({ member, notes = [] }) => notes.map((note) => ({ member, note })));
        quoteTable.set(makers);
        windowTable.set(makers.flatMap((m) => m.windows.map((w) => ({ ...m, ...w }))));
        lossTable.set(notes);
        show(element, card(quotes.label, quoteTable.element), makers.length > 0 && card(windows.label, windowTable.element),
          notes.length > 0 && card(`${losses.label} · ${month(thisMonth)}`, lossTable.element));
      },
    };
  },
};
