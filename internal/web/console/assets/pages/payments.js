// @ts-check
// The outstanding payments, and what an operator does with one of them or with many.
import { get, save } from "../kit/api.js";
import { commandButton, perform } from "../kit/commands.js";
import { h, show, tag, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { action } from "../kit/form.js";
import { date, grouped } from "../kit/format.js";
import { dialog } from "../kit/notify.js";
import { verbLabel } from "../kit/sentences.js";
import { table } from "../kit/table.js";
import { english, term } from "../kit/terms.js";
import { t } from "../words/operator.js";

/** @typedef {{reference: string, date: string, member: string, currency: string, amount: string, purpose: string, state: string, exported: boolean, note?: string}} Payment */

const [path, mostInPage] = ["clearing/payments", 1000];

/** @type {Record<string, (n: string) => string>} */
const sentences = {
  confirm: (n) => t("Record that the chosen payments ({n}) have arrived", { n }),
  fail: (n) => t("Record that the chosen payments ({n}) did not arrive", { n }),
  reissue: (n) => t("Issue the chosen payments ({n}) again, under new references", { n }),
};

async function exportOrders() {
  const done = await perform({ path: "payments/export/zip", sentence: t("Export the order of every issued payment"), action: t("Download") });
  if (!done) return;
  save(`payment-orders-${done.time?.slice(0, 19).replace(/\D/g, "")}.zip`, new Blob([Uint8Array.from(atob(done.zip), (c) => c.charCodeAt(0))]));
  const lacking = table({
    label: t("Payments"), key: ([reference]) => reference, size: 10,
    columns: [{ key: "0", title: t("Payment") }, { key: "1", title: t("Remark"), wrap: true, value: ([, gaps]) => gaps.join("; "), cell: ([, gaps]) => english(gaps.join("; ")) }],
  });
  lacking.set(Object.entries(done.gaps ?? {}));
  if (done.gaps) dialog(t("These orders lack bank details"), lacking.element);
}

/** @param {boolean} operates */
export function paymentsView(operates) {
  /** @type {Set<string>} */
  const chosen = new Set();
  const bar = h("div", { class: "row between" });
  const state = choice({
    name: "state", label: t("State"), options: [["", t("All")], ["issued", term("issued")], ["failed", term("failed")]], changed: () => list.restart(),
  });

  /** @param {Payment} payment */
  const tick = ({ reference }) => h("button", {
    type: "button", class: "tick", role: "checkbox", "aria-checked": chosen.has(reference), "aria-label": reference,
    onclick(event) {
      if (!chosen.delete(reference)) chosen.add(reference);
      event.currentTarget.ariaChecked = String(chosen.has(reference));
      showBar();
    },
  });

  /** @param {Payment} p */
  const buttons = (p) => [...(p.state === "failed" ? ["reissue"] : ["confirm", "fail"]), "void"].map((verb) =>
    commandButton(verb, { payment: p.reference }, { asks: verb === "fail", done: () => chosen.delete(p.reference) && showBar() }));

  const list = table({
    label: t("Payments"), path, query: () => ({ state: state.input.value }), exports: true, size: 15, none: t("Nothing is owed."), tools: state.element,
    key: (/** @type {Payment} */ p) => p.reference,
    columns: [
      operates && { key: "chosen", title: t("Choose"), sort: false, cell: tick },
      { key: "reference", title: t("Payment") },
      { key: "member", title: t("Member") },
      { key: "amount", title: t("Amount"), figure: true },
      { key: "currency", title: t("Currency") },
      { key: "date", title: t("Date"), cell: (p) => date(p.date) },
      { key: "purpose", title: t("Purpose"), cell: (p) => t(p.purpose) },
      {
        key: "state", title: t("State"),
        cell: (p) => [text(p.state === "failed" && "bad", term(p.state)), p.exported && tag("dim", term("exported")), p.note && text("dim", ` ${p.note}`)],
      },
      operates && { key: "actions", title: "", cell: buttons },
    ],
  });

  async function chooseAll() {
    const query = { ...list.query(), limit: mostInPage };
    chosen.clear();
    for (let offset = 0, total = 1; offset < total; offset += mostInPage) {
      const page = await get(path, { ...query, offset });
      for (const p of page.rows) chosen.add(p.reference);
      total = page.total;
    }
    await redraw();
  }

  /** @param {string} verb */
  async function mark(verb) {
    const request = { path: "payments/mark", body: { verb, payments: [...chosen] }, sentence: sentences[verb](grouped(chosen.size)), action: verbLabel(verb) };
    if (await perform({ ...request, details: verb === "confirm" && h("p", { class: "warn" }, t("This cannot be undone.")) })) await chooseNone();
  }

  function chooseNone() {
    chosen.clear();
    return redraw();
  }

  function redraw() {
    showBar();
    return list.refresh();
  }

  function showBar() {
    show(bar,
      h("div", { class: "row" }, action(t("Choose all that match"), chooseAll, { key: "all" }), chosen.size > 0 && [
        action(t("Choose none"), chooseNone, { key: "none" }),
        action(t("Confirm {n}", { n: grouped(chosen.size) }), () => mark("confirm"), { key: "confirm", style: "primary" }),
        action(t("Fail {n}", { n: grouped(chosen.size) }), () => mark("fail"), { key: "fail" }),
        action(t("Reissue {n}", { n: grouped(chosen.size) }), () => mark("reissue"), { key: "reissue" }),
      ]),
      action(t("Export payment orders"), exportOrders));
  }

  showBar();
  return { element: h("div", { class: "stack" }, operates && bar, list.element), refresh: list.refresh };
}
