// @ts-check
// The member's money, and withdrawing some of it.
import { h, keep, show, text } from "../kit/dom.js";
import { choice, figure } from "../kit/fields.js";
import { decimal, units } from "../kit/figures.js";
import { action, form } from "../kit/form.js";
import { compare, grouped, isZero } from "../kit/format.js";
import { confirm, dialog } from "../kit/notify.js";
import { t } from "../words/terminal.js";
import { decimalsOf } from "./prices.js";

/**
 * @param {import("./dealing.js").Dealing} dealing
 * @param {string} member
 */
export function balancesPanel(dealing, member) {
  /** @type {import("./types.js").Balance[]} */
  let balances = [];
  const rows = h("tbody");

  function withdraw() {
    const free = () => balances.find((b) => b.currency === currency.input.value)?.free ?? "0";
    const hint = h("span");
    const changed = () => show(hint, `${t("Free")}: ${grouped(free())} ${currency.input.value}`);
    const currency = choice({ name: "currency", label: t("Currency"), options: balances.map((b) => b.currency), changed });
    const amount = figure({
      name: "amount", label: t("Amount"), required: true, hint: keep(hint), decimals: () => decimalsOf(free()),
      check: (value) => (isZero(value) ? t("Write an amount above zero.")
        : compare(value, free()) > 0 && t("Only {amount} is free.", { amount: grouped(free()) })),
    });

    /** @param {import("./types.js").Terms} values */
    async function run(values) {
      const decimals = decimalsOf(free());
      const sum = decimal(units(values.amount, decimals), decimals);
      const figures = { member, currency: values.currency, amount: grouped(sum), left: grouped(decimal(units(free(), decimals) - units(sum, decimals), decimals)) };
      const body = t("The exchange will pay {amount} {currency} to the bank account of {member}, which leaves {left} {currency} free. This cannot be undone.", figures);
      if (!(await confirm({ title: t("Withdraw {amount} {currency}", figures), body, danger: true }))) return;
      await dealing.withdraw(values.currency, sum);
      close();
    }
    const { close } = dialog(t("Withdrawal"), form({ stacked: true, keeps: true, fields: [currency, amount], actions: [{ label: t("Continue"), style: "primary", run }] }));
    changed();
  }

  return {
    element: [
      h("div", { class: "head" }, h("h2", null, t("Balances of {member}", { member })), action(t("Withdraw…"), withdraw, { style: "small" })),
      h("div", { class: "scroll", role: "group", tabindex: 0, "aria-label": t("Balances of {member}", { member }) }, h("table", null,
        h("thead", null, h("tr", null, h("th", null, text("unseen", t("Currency"))), [t("Free"), t("Held")].map((title) => h("th", { class: "figure" }, title)))), keep(rows))),
    ],
    withdraw,
    /** @param {import("./types.js").State} state */
    update(state) {
      balances = state.balances;
      show(rows, balances.map((b) => h("tr", { key: b.currency }, h("td", null, b.currency),
        [b.free, b.held].map((sum) => h("td", { class: "figure" }, text(isZero(sum) && "dim", grouped(sum)))))));
    },
  };
}
