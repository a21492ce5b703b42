// @ts-check
// The members: a list to search, and for each its money, traders and open orders.
import { get } from "../kit/api.js";
import { names } from "../kit/command-fields.js";
import { commandButton } from "../kit/commands.js";
import { card, facts, h, show, styles, tag, text } from "../kit/dom.js";
import { grouped, isZero, signed } from "../kit/format.js";
import { keyLabel } from "../kit/sentences.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { term } from "../kit/terms.js";
import { t } from "../words/operator.js";
import { firstPasswords, traderTable } from "./traders.js";

await styles("pages/operator.css");

/**
 * @typedef {import("./traders.js").Trader} Trader
 * @typedef {{currency: string, free: string, held: string}} Balance
 * @typedef {{id: string, name: string, state: string, balances: Balance[], traders: Trader[]} & Record<string, any>} Member
 */

/** @type {(member: string | undefined, cancels: boolean) => ReturnType<typeof table<Record<string, string>>>} */
const orderTable = (member, cancels) => table({
  label: t("Open orders"), path: "open-orders", query: () => ({ member }), exports: true, size: member ? 10 : 20, sort: "-order",
  key: (o) => o.order, none: t("There are no open orders."),
  columns: [
    { key: "order", title: t("Order"), figure: true, cell: (o) => o.order },
    !member && { key: "member", title: t("Member") },
    { key: "trader", title: t("Trader") },
    { key: "id", title: t("Id") },
    { key: "instrument", title: t("Instrument") },
    { key: "side", title: t("Side"), cell: (o) => text(o.side, term(o.side)) },
    { key: "price", title: t("Price"), figure: true },
    { key: "qty", title: t("Quantity"), figure: true },
    { key: "left", title: t("Left"), figure: true },
    {
      key: "terms", title: t("Terms"), sort: false,
      cell: (o) => [o.stop && `${term("stop")} ${grouped(o.stop)}`, o.visible && `${term("iceberg")} ${grouped(o.visible)}`,
        o.to && `${term("addressed")} ${o.to}`, o.account && `${term("client")} ${o.account}`].filter(Boolean).join(", "),
    },
    cancels && { key: "actions", title: "", cell: (o) => commandButton("cancel", { member: o.member, trader: o.trader, id: o.id }) },
  ],
});

/** @param {Member} m */
const stateTag = (m) => m.state !== "active" && tag("bad", term(m.state));

/** @param {Balance | undefined} b */
const money = (b) => b && [signed(b.free), !isZero(b.held) && h("div", { class: "hint" }, t("held {amount}", { amount: grouped(b.held) }))];

/** @param {import("../kit/page.js").Login} login */
async function everyMember({ role }) {
  const admit = commandButton("admit", {}, {
    done: (outcome, { member, traders }) => outcome.approval || firstPasswords((traders || member).split(",").map((id) => id.trim())),
  });
  const members = table({
    label: t("Members"), path: "members/list", exports: true, size: 15, sort: "id", tools: role === "operator" && admit,
    key: (/** @type {Member} */ m) => m.id, none: t("No member has been admitted."),
    columns: [
      { key: "id", title: t("Member"), cell: (m) => [h("a", { href: `#members/${encodeURIComponent(m.id)}` }, m.id), stateTag(m)] },
      { key: "name", title: t("Name") },
      {
        key: "connected", title: t("Traders connected"), figure: true,
        cell: (m) => text(m.traders.some((trader) => trader.node) ? "good" : "dim", `${m.traders.filter((trader) => trader.node).length} / ${m.traders.length}`),
      },
      ...(await names()).currencies.map(({ currency }) => ({
        key: currency, title: `${t("Free")} ${currency}`, figure: true,
        cell: (/** @type {Member} */ m) => money(m.balances.find((b) => b.currency === currency)),
      })),
    ],
  });
  const views = [{ key: "members", title: t("Members"), ...members }, { key: "orders", title: t("Open orders"), ...orderTable(undefined, role === "operator") }];
  const update = () => views.find((view) => view.key === parts.chosen())?.refresh();
  const parts = tabs({ label: t("Members"), tabs: views, changed: update });
  return { element: card("", parts.element), update };
}

/**
 * Returns a member's details under the keys of change-member.
 * @param {Member} m
 * @returns {Record<string, string>}
 */
function particulars(m) {
  const list = (/** @type {Record<string, string>} */ byCurrency = {}) => Object.entries(byCurrency).map((pair) => pair.join(":")).join(",");
  const { name, kind, bic, street, postcode, town, country } = m;
  const all = { name, kind, bic, accounts: list(m.accounts), banks: list(m.banks), "latin-name": m.latin_name, street, postcode, town, country };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value));
}

/** @param {Member} m */
function levers(m) {
  const member = { member: m.id };
  return [
    commandButton("deposit", member), commandButton("withdraw", member),
    m.state !== "retired" && [
      commandButton("transfer", member), commandButton("change-member", member, { asks: true, present: particulars(m) }),
      commandButton(m.state === "suspended" ? "reinstate" : "suspend", member), commandButton("retire", member, { style: "danger" }),
    ],
  ];
}

/**
 * @param {import("../kit/page.js").Login} login
 * @param {string} member
 */
function oneMember({ role }, member) {
  const operates = role === "operator";
  const [head, traders, orders] = [card(""), traderTable(member, operates), orderTable(member, role !== "auditor")];
  const balances = table({
    label: t("Balances"), key: (/** @type {Balance} */ b) => b.currency, size: 10,
    columns: [{ key: "currency", title: t("Currency") }, { key: "free", title: t("Free"), figure: true }, { key: "held", title: t("Held"), figure: true }],
  });
  return {
    element: h("div", { class: "stack" },
      role !== "member" && h("div", null, h("a", { href: "#members" }, t("All members"))),
      h("div", { class: "grid" }, head, card(t("Balances"), balances.element)), card(t("Traders"), traders.element),
      card(t("Open orders"), role !== "auditor" && h("div", { class: "row end" }, commandButton("cancel-all", { member })), orders.element)),
    async update() {
      /** @type {[Member[], unknown]} */
      const [[m]] = await Promise.all([get("members", { member }), orders.refresh()]);
      show(head, h("h2", { class: "lead" }, m.name || m.id, m.name && m.name !== m.id && text("dim", ` ${m.id}`), stateTag(m)),
        facts(Object.entries(particulars(m)).map(([key, value]) => key !== "name" && [keyLabel("admit", key), value.replaceAll(/,(?=\S)/g, ", ")])),
        operates && h("div", { class: "row" }, levers(m)));
      balances.set(m.balances);
      traders.set(m.traders);
    },
  };
}

/** @type {import("../kit/page.js").Page} */
export default {
  every: 2000,
  open: ({ login }, chosen) => (login.member || chosen ? oneMember(login, login.member ?? chosen) : everyMember(login)),
};
