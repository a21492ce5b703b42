// @ts-check
// The book as it stood around each step of an alert, with its members, and the alert's own orders marked.
import { get } from "../kit/api.js";
import { empty, h, keep, show, tag, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { clockMillis, grouped } from "../kit/format.js";
import { explain } from "../kit/notify.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/records.js";

/**
 * @typedef {{order: number, member: string, id: string, price: string, open: number, shown: number, marked?: boolean}} Resting
 * @typedef {{bids: Resting[], asks: Resting[], more_bids?: number, more_asks?: number}} Book
 * @typedef {{event: string, member: string, id: string, side?: string, qty?: number, price?: string, trade?: number, with?: string}} Deed
 * @typedef {{time: string, events: Deed[], before: Book, after: Book}} Step
 * @typedef {{steps: Step[], moment: number, left_out?: number}} Replay
 */

/** @type {(d: Deed) => string} */
const named = (d) => (d.trade ? t("trade {trade} with {member}", { trade: d.trade, member: d.with ?? "" }) : t(d.event));

/** @type {(d: Deed) => string} */
const told = (d) => `${d.member} ${d.id}: ${named(d)}, ${term(d.side)} ${grouped(d.qty ?? "")}${d.price ? ` @ ${grouped(d.price)}` : ""}`;

/** @type {(label: string, side: string) => ReturnType<typeof table<Resting>>} */
const sideTable = (label, side) => table({
  label, key: (o) => o.order, size: 10, compact: true, rowClass: (o) => o.marked && "marked", none: t("This side is empty."),
  columns: [
    { key: "price", title: t("Price"), figure: true, cell: (o) => text(side, grouped(o.price)) },
    { key: "shown", title: t("Shown"), figure: true }, { key: "open", title: t("Quantity"), figure: true }, { key: "member", title: t("Member") },
    { key: "id", title: t("Order"), cell: (o) => [o.id, o.marked && [" ", tag("warn", t("in the alert"))]] },
  ],
});

/** @param {Book} book */
const marks = (book) => [...book.bids, ...book.asks].some((o) => o.marked);

/** @param {string} id of an alert */
export function alertBook(id) {
  const element = keep(h("div", { class: "stack" }));
  show(element, empty(t("Rebuilding the book from the journal…")));
  get(`alerts/${id}/book`).then(present, (failure) => show(element, h("p", { class: "error", role: "alert" }, explain(failure))));

  /** @param {Replay} replay */
  function present({ steps, moment, left_out: leftOut }) {
    const [bids, asks] = [sideTable(t("Bids"), "buy"), sideTable(t("Asks"), "sell")];
    const step = choice({
      name: "step", label: t("Step"), changed: draw,
      options: steps.map((s, i) => [String(i), `${i + 1}. ${clockMillis(s.time)} ${s.events.slice(-1).map(named).join("")}${i === moment ? ` (${t("the alert's moment")})` : ""}`]),
    });
    const when = choice({ name: "when", label: t("The book"), changed: draw, options: [["before", t("Just before")], ["after", t("Just after")]] });
    step.set(String(moment));
    when.set(!marks(steps[moment].before) && marks(steps[moment].after) ? "after" : "before");

    function draw() {
      const chosen = steps[Number(step.input.value)];
      const book = when.input.value === "after" ? chosen.after : chosen.before;
      /** @type {(more?: number) => import("../kit/dom.js").Child} */
      const deeper = (more) => !!more && h("p", { class: "dim" }, t("Orders further back: {n}", { n: grouped(more) }));
      bids.set(book.bids);
      asks.set(book.asks);
      show(element,
        h("div", { class: "row" }, step.element, when.element),
        h("ul", { class: "deeds" }, chosen.events.map((d) => h("li", null, told(d)))),
        h("div", { class: "grid" },
          h("div", null, h("h3", null, t("Bids")), bids.element, deeper(book.more_bids)),
          h("div", null, h("h3", null, t("Asks")), asks.element, deeper(book.more_asks))),
        !!leftOut && h("p", { class: "dim" }, t("Later steps that are not shown: {n}", { n: grouped(leftOut) })));
    }
    draw();
  }
  return element;
}
