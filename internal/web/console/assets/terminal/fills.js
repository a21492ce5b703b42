// @ts-check
// The trader's fills, and what they come to.
import { h, keep, show, text } from "../kit/dom.js";
import { grouped, signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { term } from "../kit/terms.js";
import { t } from "../words/terminal.js";
import { dealColumns } from "./orders.js";
import { extras } from "./sentences.js";

/**
 * @typedef {import("./types.js").Fill} Fill
 * @typedef {import("./types.js").Dealt} Dealt
 */

const markedFor = 2000; // milliseconds

/** @param {Dealt} d */
const net = (d) => BigInt(d.bought) - BigInt(d.sold);

export function fillsPanel() {
  let known = Infinity; // the latest trade at the last drawing
  const earlier = h("p", { class: "hint" });
  const fills = table(/** @type {import("../kit/table.js").Spec<Fill>} */ ({
    compact: true, drawnOnce: true, sort: "-trade", label: t("Fills"), none: t("You have no fills today."), key: (f) => f.trade,
    rowClass: (f) => (f.busted ? "busted" : f.trade > known && "fresh"),
    columns: [
      ...dealColumns, { key: "amount", title: t("Amount, AMD"), figure: true }, { key: "fee", title: t("Fee"), figure: true },
      { key: "trade", title: t("Trade"), figure: true, cell: (f) => text("dim", f.trade) },
      { key: "terms", title: t("Terms"), value: (f) => (f.busted ? term("busted") : extras({ to: f.with, account: f.account })) },
    ],
  }));
  const totals = table(/** @type {import("../kit/table.js").Spec<Dealt>} */ ({
    compact: true, sort: "instrument", label: t("Day's totals"), none: t("You have no fills today."), key: (d) => d.instrument,
    columns: [
      { key: "instrument", title: t("Instrument") },
      { key: "bought", title: t("Bought"), figure: true }, { key: "bought_at", title: t("Average price"), figure: true },
      { key: "sold", title: t("Sold"), figure: true }, { key: "sold_at", title: t("Average price"), figure: true },
      { key: "net", title: t("Net"), figure: true, value: net, cell: (d) => signed(net(d)) },
      { key: "fills", title: t("Fills"), figure: true },
    ],
  }));
  const panels = tabs({
    label: t("Fills"),
    tabs: [{ key: "fills", title: t("Fills"), element: [fills.element, keep(earlier)] }, { key: "totals", title: t("Day's totals"), element: totals.element }],
  });

  return {
    element: panels.element,
    /** @type {(state: import("./types.js").State, changed: Set<string>) => void} */
    update(state, changed) {
      if (!changed.has("fills") && !changed.has("dealt")) return;
      const count = state.dealt.reduce((sum, d) => sum + d.fills, 0);
      fills.set(state.fills);
      totals.set(state.dealt);
      const fresh = fills.element.querySelectorAll(".fresh");
      setTimeout(() => fresh.forEach((row) => row.classList.remove("fresh")), markedFor);
      known = Math.max(0, ...state.fills.map((f) => f.trade));
      panels.retitle("fills", [t("Fills"), count > 0 && text("count", grouped(count))]);
      show(earlier, count > state.fills.filter((f) => !f.busted).length &&
        h("a", { href: "#records" }, t("These are the latest {n}. Records has them all.", { n: grouped(state.fills.length) })));
    },
  };
}
