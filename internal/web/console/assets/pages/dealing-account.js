// @ts-check
// One account, as its dealer or an overseer sees it.
import { conditionsOf } from "../dealing/conditions.js";
import { historyTable, statementForm } from "../dealing/history.js";
import { orderTable, positionTable } from "../dealing/holdings.js";
import { standing } from "../dealing/standing.js";
import { get } from "../kit/api.js";
import { commandButton } from "../kit/commands.js";
import { card, h, show, styles, text } from "../kit/dom.js";
import { t } from "../words/dealing.js";
import { clientLogins } from "./client-logins.js";

await styles("pages/portfolio.css");

/**
 * @param {import("../kit/page.js").Login} login
 * @param {{member: string, account: string}} named
 * @param {string} time
 */
export async function detail({ role }, named, time) {
  const acts = role !== "auditor";
  const [title, figures, conditions] = [h("div", { class: "portfolio-title" }), standing(), h("div")];
  const positions = positionTable(acts && ((p) => commandButton("account-close", { ...named, position: p.id }, { label: t("Close"), asks: true })));
  const orders = orderTable(acts && ((o) => commandButton("deal-cancel", { ...named, id: o.id }, { label: t("Cancel") })));
  const history = historyTable(named, acts && ((line) => line.kind === "deal" && [
    commandButton("deal-annul", { ...named, deal: String(line.entry) }), commandButton("deal-reprice", { ...named, deal: String(line.entry) }),
  ]));

  /** @param {import("../dealing/types.js").Figures} a */
  function buttons(a) {
    const [swapFree, closeOnly, blocked] = [a.swap_free, a.close_only, a.blocked].map((on) => (on ? "yes" : "no"));
    const present = { "group": a.group, "leverage": String(a.next_leverage ?? a.leverage), "swap-free": swapFree, "close-only": closeOnly, blocked };
    return h("div", { class: "row" },
      commandButton("account-deposit", named, { label: t("Pay in or out") }), commandButton("account-adjust", named),
      commandButton("account", { member: named.member, id: named.account, currency: a.currency }, { label: t("Change its settings"), asks: true, present }));
  }

  async function update() {
    const [a] = await Promise.all([get("dealing/account", named), history.refresh()]);
    show(title, h("h2", null, `${a.member} · ${a.account}`), text("dim", `${a.group} · 1:${a.leverage}`),
      h("a", { href: "#dealing" }, t("All accounts")), acts ? buttons(a) : h("span"));
    figures.update(a, a.conditions);
    show(conditions, conditionsOf(a.conditions, { account: a }));
    positions.set(a.positions);
    orders.set(a.orders);
  }

  return {
    update,
    element: h("div", { class: "stack" }, title, figures.element, card(t("Positions"), positions.element), card(t("Pending orders"), orders.element),
      card(t("History"), history.element), card(t("Statement"), statementForm(named, time)), card(t("Conditions"), conditions),
      role === "member" && clientLogins(named.member, named.account, "account")),
  };
}
