// @ts-check
// The broker's tables, each of which the node searches, sorts and pages.
import { downloadLink } from "../kit/api.js";
import { commandButton } from "../kit/commands.js";
import { h, tag } from "../kit/dom.js";
import { signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { reason } from "../kit/terms.js";
import { t } from "../words/clients.js";
import { deadlines, negative, sideColumn, timeColumn } from "./portfolio-parts.js";

/**
 * @typedef {import("./portfolio-parts.js").Risk} Risk
 * @typedef {{standing: string, category: string, value: string, close_only?: boolean, deadline?: string, obstacle?: string}} Marks
 * @typedef {Risk & Marks & {owner: string, waiting?: boolean}} Row
 * @typedef {import("./portfolio-parts.js").Order & {member: string, trader: string, id: string, left: number, account?: string}} Order
 * @typedef {{member: string, asset: string, price: string, currency: string, size?: number}} Price
 *
 * @typedef {object} Scope
 * @property {boolean} acts the login may give commands
 * @property {string} [member] the one broker that is shown
 * @property {string} [client] the one portfolio
 */
/**
 * @template R
 * @typedef {import("../kit/table.js").Spec<R>} Spec
 */

/** @type {Record<string, string>} */
export const categories = { standard: t("standard"), increased: t("increased"), special: t("special") };

/** @type {Record<string, string>} */
const obstacles = {
  no_liquidity: t("nobody is on the other side"), no_position: t("what is left is not traded here"),
  collar: t("the price is beyond the collar"), hedge: t("what is left is a hedge"),
};

/** @param {Marks} p */
export const marks = (p) => [
  p.standing === "notice" && tag("warn", t("notice")),
  p.deadline && tag("bad", `${t("close-out")}: ${deadlines[p.deadline]}`),
  p.obstacle && tag("bad", t("blocked: {why}", { why: obstacles[p.obstacle] ?? reason(p.obstacle) })),
  negative(p.value) && tag("bad", t("negative value")),
  p.close_only && tag("warn", t("close-only")),
];

/** @type {(member: string, client: string) => HTMLElement} */
const link = (member, client) => h("a", { href: `#clients/${encodeURIComponent(member)}/${encodeURIComponent(client)}` }, client);

/** @param {Scope} scope */
const brokerColumn = (scope) => !scope.member && { key: "member", title: t("Broker") };

/** @type {import("../kit/rows.js").Column<Risk>} */
const portfolioColumn = { key: "client", title: t("Portfolio"), cell: (r) => link(r.member, r.client) };

/** @type {import("../kit/rows.js").Column<Risk>[]} */
const riskColumns = [
  { key: "prr2", title: t("PRR2"), figure: true, cell: (r) => signed(r.prr2) },
  { key: "prr1", title: t("PRR1"), figure: true, cell: (r) => signed(r.prr1) },
  { key: "value", title: t("Value"), figure: true, cell: (r) => signed(r.value) },
  { key: "initial_margin", title: t("Initial margin"), figure: true },
  { key: "minimum_margin", title: t("Minimum margin"), figure: true },
];

/**
 * @param {Scope} scope
 * @param {Pick<Spec<Row>, "tools" | "query" | "answered">} more
 */
export const portfolioTable = (scope, more) => table(/** @type {Spec<Row>} */ ({
  label: t("Portfolios"), path: "portfolios", exports: true, sort: "prr2", key: (p) => `${p.member} ${p.client}`, none: t("There is no such portfolio."),
  ...more,
  columns: [
    brokerColumn(scope), portfolioColumn, ...riskColumns,
    { key: "owner", title: t("Client") }, { key: "category", title: t("Category"), cell: (p) => categories[p.category] },
    {
      key: "standing", title: t("Standing"),
      cell: (p) => [marks(p), " ", p.waiting && scope.acts && commandButton("close-out", { member: p.member, client: p.client }, { style: "danger" })],
    },
  ],
}));

/** @param {Scope} scope */
export const orderTable = (scope) => table(/** @type {Spec<Order>} */ ({
  label: t("Open orders"), path: "open-orders", query: () => ({ member: scope.member, client: scope.client }), exports: true,
  sort: "-order", size: scope.client ? 10 : 25, key: (o) => o.order, none: t("There is no open order."),
  tools: scope.acts && !scope.client &&
    commandButton("cancel-all", scope.member ? { member: scope.member } : {}, { label: t("Cancel all orders"), style: "danger" }),
  columns: [
    brokerColumn(scope),
    !scope.client && { key: "account", title: t("Portfolio"), cell: (o) => (o.account ? link(o.member, o.account) : "–") },
    sideColumn, { key: "left", title: t("Left"), figure: true }, { key: "instrument", title: t("Instrument") },
    { key: "price", title: t("Price"), figure: true }, { key: "qty", title: t("Quantity"), figure: true },
    { key: "stop", title: t("Stop price"), figure: true },
    { key: "trader", title: t("Trader") }, { key: "id", title: t("Order") }, { key: "order", title: t("No.") },
    scope.acts && { key: "cancel", title: "", cell: (o) => commandButton("cancel", { member: o.member, trader: o.trader, id: o.id }) },
  ],
}));

/** @param {Scope} scope */
export const noticeTable = (scope) => table(/** @type {Spec<import("./portfolio-parts.js").Notice>} */ ({
  label: t("Notices"), path: "portfolios/notices", query: () => ({ member: scope.member, client: scope.client }), exports: true,
  sort: scope.member ? "-number" : "-time", size: scope.client ? 10 : 25, key: (n) => `${n.member} ${n.number}`, none: t("There has been no notice."),
  tools: !scope.client && downloadLink(t("All as a workbook"), "notices.xlsx"),
  columns: [brokerColumn(scope), { key: "number", title: t("No.") }, timeColumn, !scope.client && portfolioColumn, ...riskColumns],
}));

/** @param {Scope} scope */
export const priceTable = (scope) => table(/** @type {Spec<Price>} */ ({
  label: t("Prices of collateral and futures"), path: "portfolios/prices", exports: true, key: (p) => `${p.member} ${p.asset}`,
  none: t("No price has been set."),
  columns: [
    brokerColumn(scope), { key: "asset", title: t("Asset") }, { key: "price", title: t("Price"), figure: true },
    { key: "currency", title: t("Currency") }, { key: "size", title: t("Contract size"), figure: true },
    scope.acts && {
      key: "change", title: "",
      cell: (p) => commandButton(p.size ? "future" : "collateral", { member: p.member, asset: p.asset, currency: p.currency }, { label: t("New price") }),
    },
  ],
}));
