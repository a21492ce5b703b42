// @ts-check
// Working orders, deals that others offer, and orders that ended unfilled.
import { h, text } from "../kit/dom.js";
import { action, form } from "../kit/form.js";
import { clock, compare, grouped } from "../kit/format.js";
import { dialog } from "../kit/notify.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { english, reason, term } from "../kit/terms.js";
import { t } from "../words/terminal.js";
import { previewPanel, readable } from "./preview.js";
import { describe, extras, offered } from "./sentences.js";
import { priceField, qtyField } from "./ticket.js";

/**
 * @typedef {import("./types.js").Order} Order
 * @typedef {import("./types.js").Offer} Offer
 * @typedef {import("./types.js").Cancel} Cancel
 * @typedef {import("./types.js").State} State
 * @typedef {import("./dealing.js").Dealing} Dealing
 */

/**
 * The columns with which every list of orders or fills starts.
 * @type {import("../kit/rows.js").Column<import("./types.js").Deal>[]}
 */
export const dealColumns = [
  { key: "time", title: t("Time"), cell: (d) => text("dim", clock(d.time)) },
  { key: "instrument", title: t("Instrument") },
  { key: "side", title: t("Side"), cell: (d) => text(d.side, term(d.side)) },
  { key: "qty", title: t("Quantity"), figure: true },
  { key: "price", title: t("Price"), figure: true },
];

/** @type {(order: Order, instrument: import("./types.js").Instrument, atVWAP: boolean, dealing: Dealing) => void} */
function amend(order, instrument, atVWAP, dealing) {
  const changed = () => preview.retyped();
  const price = priceField({ name: "price", label: t("Price"), value: order.price, changed }, () => instrument, () => order.side);
  const qty = qtyField({ name: "qty", label: t("Total quantity"), value: String(order.qty), changed }, () => instrument);
  const fields = atVWAP ? [qty] : [price, qty];
  const preview = previewPanel(fields, () => dealing.preview("orders/amend", { id: order.id, ...readable(fields) }));

  /** @param {import("./types.js").Terms} values */
  async function run(values) {
    // What the dealer has left alone is not sent, in case the exchange has changed it meanwhile.
    const changes = Object.entries(values).filter(([name, value]) => compare(value, name === "qty" ? order.qty : order.price) !== 0);
    preview.clear();
    if (!changes.length || (await dealing.amend(order, Object.fromEntries(changes)))) close();
  }
  const { close, closed } = dialog(t("Amend order {number}", { number: order.order }),
    h("p", null, describe(order), order.filled > 0 && `. ${t("Filled")}: ${grouped(order.filled)}`),
    h("p", { class: "hint" }, t("A new price or a larger quantity loses the order's place in the queue.")),
    form({ stacked: true, keeps: true, fields: [...fields, preview.element], actions: [{ label: t("Send the amendment"), style: "primary", run }] }));
  closed.then(preview.clear);
  /** @type {HTMLInputElement} */ (fields[0].input).select();
  preview.soon(0);
}

/**
 * @param {Dealing} dealing
 * @param {(offer: Offer) => void} answer
 */
export function ordersPanel(dealing, answer) {
  /** @type {State} */
  let state;

  /** @param {Order} o */
  function buttons(o) {
    const instrument = state.instruments.find((i) => i.symbol === o.instrument);
    return [
      instrument && !o.to && action(t("Amend"), () => amend(o, instrument, state.listing.phase === "post-trading", dealing),
        { key: "amend", label: `${t("Amend")}: ${describe(o)}` }),
      action(t("Cancel"), () => dealing.cancel(o), { key: "cancel", label: `${t("Cancel")}: ${describe(o)}`, style: "danger" }),
    ];
  }

  const shared = { compact: true, size: 50, sort: "-time", key: (/** @type {{order: number}} */ o) => o.order };
  const working = table(/** @type {import("../kit/table.js").Spec<Order>} */ ({
    // The oldest come first, so that a new order moves no button from under the pointer.
    ...shared, sort: "time", label: t("Working orders"), none: t("You have no working orders."),
    columns: [
      ...dealColumns, { key: "filled", title: t("Filled"), figure: true, cell: (o) => (o.filled ? grouped(o.filled) : "") },
      { key: "terms", title: t("Terms"), value: (o) => [extras(o), o.status === "waiting" && term(o.status)].filter(Boolean).join(", ") },
      { key: "id", title: "", figure: true, cell: buttons },
    ],
  }));
  const offers = table(/** @type {import("../kit/table.js").Spec<Offer>} */ ({
    ...shared, sort: "time", label: t("Offered to you"), none: t("Nobody has addressed a deal to your firm."),
    columns: [
      dealColumns[0], { key: "from", title: t("Deal"), value: offered },
      { key: "order", title: "", figure: true, cell: (o) => action(t("Answer"), () => answer(o), { label: `${t("Answer")}: ${offered(o)}` }) },
    ],
  }));
  const cancels = table(/** @type {import("../kit/table.js").Spec<Cancel>} */ ({
    ...shared, label: t("Cancelled"), none: t("No order has been cancelled today."),
    columns: [
      ...dealColumns, { key: "filled", title: t("Filled"), figure: true },
      { key: "reason", title: t("Reason"), value: (c) => reason(c.reason), cell: (c) => [reason(c.reason), c.text && [": ", english(c.text)]] },
    ],
  }));
  const panels = tabs({
    label: t("Orders"),
    tabs: [
      { key: "working", title: t("Working orders"), element: working.element },
      { key: "offers", title: t("Offered to you"), element: offers.element },
      { key: "cancels", title: t("Cancelled"), element: cancels.element },
    ],
  });

  return {
    element: panels.element,
    /** @param {"working" | "offers"} key */
    focus(key) {
      panels.choose(key);
      const shown = key === "working" ? working : offers;
      /** @type {HTMLElement} */ (shown.element.querySelector("td button") ?? panels.element.querySelector("[aria-selected=true]")).focus();
    },
    /** @type {(latest: State, changed: Set<string>) => void} */
    update(latest, changed) {
      state = latest;
      if (changed.has("orders")) {
        working.set(state.orders);
        panels.retitle("working", [t("Working orders"), state.orders.length > 0 && text("count", grouped(state.orders.length))]);
      }
      if (changed.has("offers")) {
        offers.set(state.offers);
        panels.retitle("offers", [t("Offered to you"), state.offers.length > 0 && text("count urgent", grouped(state.offers.length))]);
      }
      if (changed.has("cancels")) cancels.set(state.cancels);
    },
  };
}
