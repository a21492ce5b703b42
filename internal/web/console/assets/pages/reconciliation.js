// @ts-check
// What the exchange should hold, beside what its bank says.
import { ask } from "../kit/api.js";
import { names } from "../kit/command-fields.js";
import { card, h, show, text } from "../kit/dom.js";
import { field, figure } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { date, grouped, isZero, signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { english } from "../kit/terms.js";
import { t } from "../words/operator.js";

/**
 * @typedef {{place?: string, date?: string, reference: string, member?: string, amount: string, what: string}} Break
 * @typedef {{currency: string, remark?: string, only_bank?: Break[], only_exchange?: Break[]} & Record<string, any>} Row
 */

/**
 * @param {File} file
 * @returns {Promise<{name: string, data: string}>}
 */
const encoded = (file) => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve({ name: file.name, data: String(reader.result).replace(/^.*,|^data:$/, "") });
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(file);
});

/** @param {string} words of the exchange's, which are translated where they are one of its set phrases */
const phrase = (words) => (t.has(words) ? t(words) : english(words));

/** @param {{rows: Row[], faults?: string[], notes?: string[]}} result */
function findings({ rows, faults, notes }) {
  const balances = table({
    label: t("Balances"), key: (/** @type {Row} */ row) => row.currency,
    columns: [
      { key: "currency", title: t("Currency") },
      { key: "total", title: t("Should hold"), figure: true },
      { key: "bank", title: t("At the bank"), figure: true },
      { key: "difference", title: t("Difference"), figure: true, cell: (row) => text(isZero(row.difference) ? "dim" : "bad", grouped(row.difference)) },
      { key: "date", title: t("Date"), cell: (row) => date(row.date) },
      { key: "matched", title: t("Entries matched"), figure: true },
      { key: "remark", title: t("Remark"), wrap: true, cell: (row) => text(row.remark === "agrees" ? "good" : row.bank ? "bad" : "dim", phrase(row.remark ?? "")) },
    ],
  });
  balances.set(rows);
  const breaks = rows.flatMap(({ currency, only_bank: bank = [], only_exchange: own = [] }) =>
    [...bank.map((b) => ({ ...b, currency, side: t("the statement") })), ...own.map((b) => ({ ...b, currency, side: t("the exchange") }))]);
  const unmatched = table({
    label: t("Entries that differ"), key: (b) => b.n, size: 15,
    columns: [
      { key: "side", title: t("Only in") }, { key: "place", title: t("Where") }, { key: "date", title: t("Date"), cell: (b) => date(b.date) },
      { key: "reference", title: t("Reference") }, { key: "member", title: t("Member") },
      { key: "amount", title: t("Amount"), figure: true, cell: (b) => signed(b.amount) }, { key: "currency", title: t("Currency") },
      { key: "what", title: t("Remark"), wrap: true, cell: (b) => phrase(b.what) },
    ],
  });
  unmatched.set(breaks.map((b, n) => ({ ...b, n })));
  const skipped = rows.filter((row) => !row.bank).map((row) => row.currency).join(", ");
  const passed = skipped ? t("What was compared agrees. Not compared: {currencies}.", { currencies: skipped }) : t("The books and the bank agree.");
  return [
    card("", h("h2", { class: "lead" }, text(faults ? "bad" : skipped ? "warn" : "good", faults ? t("The books and the bank differ.") : passed)),
      notes?.map((note) => h("p", { class: "hint" }, english(`${note}.`))), balances.element),
    breaks.length > 0 && card(t("Entries that differ"), unmatched.element),
  ];
}

export async function reconciliation() {
  const result = h("div", { class: "stack", "aria-live": "polite" });
  const picked = field({ name: "files", label: t("Statements"), type: "file", attributes: { multiple: true }, hint: t("camt.053, MT940, MT950 or a sheet of balances") });
  const typed = (await names()).currencies.map(({ currency, decimals }) =>
    figure({ name: currency, label: t("Or the balance in {currency}", { currency }), decimals, signed: true }));

  /** @param {Record<string, string>} values */
  async function run(values) {
    const files = await Promise.all([...picked.input.files ?? []].map(encoded));
    const balances = Object.fromEntries(typed.filter(({ name }) => values[name]).map(({ name }) => [name, values[name]]));
    show(result);
    if (!files.length && !Object.keys(balances).length) throw Object.assign(new Error(t("Choose a statement, or type a balance.")), { field: "files" });
    show(result, findings(await ask("reconciliation", { files, balances })));
  }
  return h("div", { class: "stack" },
    card("", form({ label: t("Reconciliation"), keeps: true, fields: [picked, ...typed], actions: [{ label: t("Reconcile"), style: "primary", run }] })), result);
}
