// @ts-check
// A dealing account's ticket, with the margin that an order needs.
import { h, keep, show, text } from "../kit/dom.js";
import { choice, field, figure } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { grouped, percent } from "../kit/format.js";
import { term } from "../kit/terms.js";
import { money, previewPanel, readable } from "../terminal/preview.js";
import { currencyOf, decimalsOf } from "../terminal/prices.js";
import { qtyField } from "../terminal/ticket.js";
import { t } from "../words/dealing.js";
import { deal } from "./dealt.js";
import { lots } from "./sentences.js";

/**
 * @typedef {import("./types.js").Side} Side
 * @typedef {import("./types.js").Terms} Terms
 * @typedef {import("../kit/fields.js").Field} Field
 */

const types = ["market", "limit", "stop", "stop-limit"].map((type) => [type, term(type)]);
const fills = [["fok", t("All or nothing")], ["ioc", t("As much as there is")], ["return", t("Keep the rest pending")]];

/** @param {Record<string, any>} [p] */
const figuresOf = (p) => [
  ["hold", t("Margin needed"), money(p?.margin, p?.currency)], ["", t("Commission"), money(p?.commission, p?.currency)],
  ["", t("Free margin after it"), money(p?.free_margin, p?.currency)], ["", t("Margin level after it"), percent(p?.level)],
];

/** @param {import("./desk.js").Desk} desk */
export function ticket(desk) {
  /** @type {import("./types.js").State} */
  let state;
  /** @type {import("./types.js").Quote} */
  let quote;
  /** @type {Side} */
  let side = "buy";
  let drafting = false;

  /** @type {(name: string, label: string, required?: boolean) => Field} */
  const price = (name, label, required) => figure({ name, label, required, changed, decimals: () => decimalsOf(quote.tick) });
  const [qtyLabel, sendLabel, sides] = [h("span"), h("span"), h("div", { class: "sides", role: "group", "aria-label": t("Side") })];
  const qty = qtyField({ name: "qty", label: keep(qtyLabel), changed }, () => quote);
  const type = choice({ name: "type", label: t("Type"), options: types, required: true, changed });
  const [limit, stop, deviation] = [price("price", t("Price"), true), price("stop", t("Stop price"), true), price("deviation", t("Accept a price worse by"))];
  const [sl, tp] = [price("sl", t("Stop-loss")), price("tp", t("Take-profit"))];
  const fill = choice({ name: "fill", label: t("If the market has less"), options: fills, required: true, changed });
  const expires = field({ name: "expires", label: t("Expires"), type: "datetime-local", changed });
  const fields = [qty, type, stop, limit, sl, tp, deviation, fill, expires];

  /** @type {(values: Terms) => Terms} */
  const termsOf = (values) => ({ instrument: quote.instrument, side, ...Object.fromEntries(Object.entries(values).filter(([, value]) => value)) });

  async function ask() {
    const terms = termsOf(readable(fields));
    delete terms.deviation; // It goes with the price that is on the screen when the order is sent.
    const p = await desk.preview(terms);
    return p.refusal?.reason === "requote" ? { ...p, refusal: undefined } : p; // The quote is asked for then too.
  }
  const preview = previewPanel(fields, ask, figuresOf);

  function arrange() {
    const [is, execution] = [type.input.value, state.conditions.execution];
    for (const [f, shown] of /** @type {[Field, boolean][]} */ ([
      [limit, is.endsWith("limit")], [stop, is.startsWith("stop")], [expires, is !== "market"],
      [deviation, is === "market" && execution === "instant"], [fill, execution === "market" || execution === "exchange"],
    ])) f.element.hidden = !shown;
    element.dataset.side = side;
    show(sides, /** @type {Side[]} */ (["sell", "buy"]).map((s) =>
      h("button", { type: "button", key: s, class: s, "aria-pressed": s === side, onclick: () => choose(s) },
        s === "buy" ? t("Buy") : t("Sell"), " ", text("price", quote.live ? grouped(s === "buy" ? quote.ask : quote.bid) : "–"))));
    const typed = termsOf(readable(fields));
    show(qtyLabel, `${t("Quantity")}, ${currencyOf(quote.instrument)}`);
    show(sendLabel, typed.qty ? lots(typed) : t("Send the order"));
  }

  /** @param {Side} chosen */
  function choose(chosen) {
    side = chosen;
    changed();
  }

  function changed() {
    drafting = true;
    arrange();
    preview.retyped(150);
  }

  function clear() {
    for (const f of [qty, limit, stop, sl, tp, expires]) f.reset();
    drafting = false;
    preview.clear();
    arrange();
  }

  /** @param {Terms} values */
  async function run(values) {
    drafting = false; // A preview would take a refusal away before it is read.
    preview.clear();
    if (await deal(desk, state, termsOf(values))) clear();
    else changed();
  }

  const element = form({ label: t("Ticket"), keeps: true, fields: [keep(sides), ...fields, preview.element], actions: [{ label: keep(sendLabel), style: "send", run }] });
  element.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());

  return {
    element,
    /** @type {(latest: import("./types.js").State, chosen: import("./types.js").Quote) => void} */
    update(latest, chosen) {
      const other = quote?.instrument !== chosen.instrument;
      [state, quote] = [latest, chosen];
      if (other) clear(); // One instrument's figures would be a slip in another.
      arrange();
      if (drafting) preview.soon(1000);
    },
    close: preview.clear,
  };
}
