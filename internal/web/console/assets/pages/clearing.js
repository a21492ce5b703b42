// @ts-check
// What the exchange owes, what the day's trades come to, and what its bank should hold.
import { get } from "../kit/api.js";
import { commandButton } from "../kit/commands.js";
import { card, h, styles } from "../kit/dom.js";
import { signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { t } from "../words/operator.js";
import { paymentsView } from "./payments.js";

await styles("pages/operator.css");

const obligationTable = () => table({
  label: t("Obligations"), path: "clearing/obligations", exports: true, size: 20, none: t("There is no trade to clear."),
  key: (o) => `${o.member} ${o.currency}`,
  columns: [
    { key: "member", title: t("Member") },
    { key: "currency", title: t("Currency") },
    { key: "receives", title: t("Receives"), figure: true },
    { key: "pays", title: t("Pays"), figure: true },
    { key: "net", title: t("Net"), figure: true, cell: (o) => signed(o.net) },
  ],
});

/** @param {boolean} operates */
function holdingsView(operates) {
  /** @type {(key: string, title: string) => import("../kit/rows.js").Column<Record<string, string>>} */
  const sum = (key, title) => ({ key, title, figure: true, cell: (row) => signed(row[key]) });
  const list = table({
    label: t("At the bank"), key: (row) => row.currency, tools: operates && commandButton("change-accounts", {}, { asks: true }),
    columns: [
      { key: "currency", title: t("Currency") }, { key: "account", title: t("Account") },
      sum("deposits", t("On deposit")), sum("issued", t("Being paid")), sum("failed", t("Failed")), sum("voided", t("Voided")),
      sum("claims", t("Claims")), sum("total", t("Should hold")),
    ],
  });
  return { element: list.element, refresh: async () => list.set((await get("clearing/totals")).holdings) };
}

/** @type {import("../kit/page.js").Page} */
export default {
  every: 2000,
  open({ login }, chosen) {
    const operates = login.role === "operator";
    const views = [
      { key: "payments", title: t("Payments"), ...paymentsView(operates) },
      { key: "obligations", title: t("Obligations"), ...obligationTable() },
      ...(login.member ? [] : [{ key: "bank", title: t("At the bank"), ...holdingsView(operates) }]),
    ];
    const update = () => views.find((view) => view.key === parts.chosen())?.refresh();
    const parts = tabs({ label: t("Clearing"), tabs: views, chosen, changed: update });
    const elsewhere = h("p", { class: "hint" }, h("a", { href: "#statements" }, t("Invoices, and the reports of settled days")));
    return { element: h("div", { class: "stack" }, card("", parts.element), elsewhere), update };
  },
};
