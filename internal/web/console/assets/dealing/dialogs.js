// @ts-check
// Closing a position, and changing the levels of a position or an order.
import { h } from "../kit/dom.js";
import { figure } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { grouped } from "../kit/format.js";
import { dialog } from "../kit/notify.js";
import { decimalsOf } from "../terminal/prices.js";
import { t } from "../words/dealing.js";
import { deal } from "./dealt.js";
import { lots } from "./sentences.js";

/**
 * @typedef {import("./desk.js").Desk} Desk
 * @typedef {import("./types.js").State} State
 */

/**
 * @param {Desk} desk
 * @param {() => State} now
 * @param {import("./types.js").Position} p
 */
export function closePosition(desk, now, p) {
  /** @param {Record<string, string>} values */
  async function run({ qty }) {
    const terms = { instrument: p.instrument, side: p.side === "buy" ? "sell" : "buy", qty, position: p.id, fill: "ioc" };
    if (await deal(desk, now(), terms)) close();
    return false;
  }
  const { close } = dialog(t("Close the position: {position}", { position: lots(p) }), form({
    stacked: true, actions: [{ label: t("Close the position"), style: "primary", run }],
    fields: [figure({ name: "qty", label: t("Quantity"), hint: t("Give less to close a part."), decimals: 0, required: true, value: String(p.qty) })],
  }));
}

/**
 * @param {Desk} desk
 * @param {State} state
 * @param {"position" | "order"} kind
 * @param {import("./types.js").Holding} held
 */
export function changeLevels(desk, state, kind, held) {
  const quote = state.quotes.find((q) => q.instrument === held.instrument);
  const decimals = decimalsOf(quote?.tick ?? "");
  /** @param {Record<string, string>} values */
  async function run(values) {
    await desk.levels(kind, held, values);
    close();
  }
  const { close } = dialog(t("Levels: {order}", { order: lots(held) }), form({
    stacked: true, actions: [{ label: t("Save"), style: "primary", run }],
    fields: [
      h("p", { class: "hint" }, t("The quote is {bid} / {ask}. Empty a field to remove its level.", { bid: grouped(quote?.bid), ask: grouped(quote?.ask) })),
      figure({ name: "sl", label: t("Stop-loss"), decimals, value: held.sl }), figure({ name: "tp", label: t("Take-profit"), decimals, value: held.tp }),
    ],
  }));
}
