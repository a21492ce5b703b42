import { get } from "../api.js";
import { card, empty, facts, h, show, table, tag, text } from "../dom.js";
import { grouped } from "../format.js";

const timeline = (percents) => h("div", { class: "timeline", role: "img", "aria-label": "Presence through the window" },
  Array.from({ length: 60 }, (_, i) => h("i", i < percents.length ? { class: "past", "--share": `${percents[i]}%` } : null)));

const windowRow = (w) => [
  w.window, timeline(w.timeline), `${w.percent}%`, `${w.min_presence_percent}% / ${w.full_presence_percent}%`,
  w.index ? text(w.index.startsWith("-") ? "bad" : "good", grouped(w.index)) : text("dim", "–"),
  w.misses_left < 0 ? text("bad", "month void") : text(w.misses_left < 2 && "warn", w.misses_left),
];

const maker = (m) => card(
  [`${m.member} · ${m.programme} · ${m.instrument}`, m.present ? tag("good", "present") : tag("bad", "absent"),
    m.volatile && tag("warn", "volatile period")],
  facts([["Bid", grouped(m.bid)], ["Ask", grouped(m.ask)], ["For at least", grouped(m.min_qty)], ["Within", m.max_spread]]),
  table(["Window", "Timeline", ">Presence so far", ">Minimum / full", ">Index", ">Misses left"], m.windows.map(windowRow)));

export default {
  title: "Makers",
  open() {
    const element = h("div", { class: "stack" });
    async function update() {
      const makers = await get("makers");
      show(element, makers.length ? makers.map(maker) : card("Market makers", empty("No programme is in force.")));
    }
    return { element, update };
  },
};
