// @ts-check
// An account's figures, and what they mean for its client.
import { h, keep, show, text } from "../kit/dom.js";
import { grouped, percent, signed } from "../kit/format.js";
import { t } from "../words/dealing.js";

/**
 * @typedef {import("./types.js").Figures} Figures
 * @typedef {import("./types.js").Conditions} Conditions
 */

/** @type {(f: Figures, c: Conditions) => (string | false | undefined)[]} */
function warnings(f, c) {
  const stopOut = percent(c.stop_out_percent);
  return [
    f.standing === "margin-call" && t("Margin call. At a level of {stopOut}, positions are closed without asking. Pay money in, or close some.", { stopOut }),
    f.standing === "stop-out" && t("Stop-out. The level is at or below {stopOut}, so positions are closed as soon as the market allows.", { stopOut }),
    f.no_cover && t("A position is due to be closed, and the dealer cannot cover it on the exchange yet. Its loss can still grow."),
    f.blocked ? t("The dealer has blocked this account. Levels and stop-outs still work.") : f.close_only && t("This account may only reduce its positions."),
    Boolean(c.waiting?.length || f.next_leverage) && t("The conditions change at the next opening: see Conditions."),
  ];
}

export function standing() {
  const [figures, notes] = [h("dl", { class: "figures" }), h("div", { class: "warnings", role: "status" })];
  const element = keep(h("section", { class: "card standing", "aria-label": t("Margin level") }, figures, notes));
  return {
    element,
    /** @type {(f: Figures, c: Conditions) => void} */
    update(f, c) {
      const tone = { "good": "", "margin-call": "warn", "stop-out": "bad" }[f.standing];
      element.dataset.tone = tone;
      show(figures, /** @type {[string, import("../kit/dom.js").Child][]} */ ([
        [`${t("Balance")}, ${f.currency}`, signed(f.balance)], [t("Equity"), signed(f.equity)], [t("Margin"), grouped(f.margin)],
        [t("Free margin"), signed(f.free_margin)], [t("Margin level"), text(tone, percent(f.level))], [t("Loss until stop-out"), signed(f.room)],
      ]).map(([name, value]) => h("div", null, h("dt", null, name), h("dd", null, value))));
      show(notes, warnings(f, c).map((words) => words && h("p", null, words)));
    },
  };
}
