import { get } from "../api.js";
import { card, empty, facts, h, show, table, tag, text } from "../dom.js";
import { date, grouped } from "../format.js";

const timeline = (percents) => h("div", { class: "timeline", role: "img", "aria-label": "Presence through the window" },
  Array.from({ length: 60 }, (_, i) => h("i", i < percents.length ? { class: "past", "--share": `${percents[i]}%` } : null)));

const missesLeft = (m, w) => w.misses_left >= 0 ? text(w.misses_left < 2 && "warn", w.misses_left)
  : text("bad", w.void_in && w.void_in !== m.programme ? `month void, with ${w.void_in}` : "month void");

const windowRow = (m, w) => [
  w.window, timeline(w.timeline), grouped(w.min_qty), w.max_spread, `${w.percent}%`,
  `${w.min_presence_percent}% / ${w.full_presence_percent}%`,
  w.index ? text(w.index.startsWith("-") ? "bad" : "good", grouped(w.index)) : text("dim", "–"), missesLeft(m, w),
];

const quote = (m) => facts([
  ["Bid", grouped(m.bid)], ["Ask", grouped(m.ask)], ["For at least", grouped(m.min_qty)], ["Within", m.max_spread],
  ["Orders of", m.traders?.join(", ") ?? "all its traders"],
]);

const maker = (m) => card(
  [`${m.member} · ${m.programme} · ${m.instrument}`,
    m.windows.length > 0 && (m.present ? tag("good", "present") : tag("bad", "absent")),
    m.volatile && tag("warn", "volatile period"), m.group && tag("dim", `group ${m.group}`),
    m.removed_traders && tag("bad", `${m.removed_traders.join(", ")} removed`)],
  m.windows.length > 0 && quote(m),
  table(["Window", "Timeline", ">For at least", ">Within", ">Presence so far", ">Minimum / full", ">Index", ">Misses left"],
    m.windows.map((w) => windowRow(m, w)), "No window falls on this weekday."));

const notes = (month, invoices) => {
  const rows = invoices.flatMap((i) => (i.notes ?? []).map((note) => [i.member, note]));
  return rows.length > 0 && card(`Void windows and capped rebates in ${month}`,
    rows.map(([member, note]) => h("p", null, `${member}: ${note}`)));
};

export default {
  title: "Makers",
  open() {
    const element = h("div", { class: "stack" });
    async function update({ date: today, time }) {
      const month = (today ?? date(time)).slice(0, 7);
      const [makers, invoices] = await Promise.all([get("makers"), get(`invoices/${month}`)]);
      show(element, makers.length ? makers.map(maker) : card("Market makers", empty("No programme is in force.")),
        notes(month, invoices));
    }
    return { element, update };
  },
};
