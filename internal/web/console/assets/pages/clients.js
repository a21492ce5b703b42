// @ts-check
// The broker's page: its clients' portfolios, its firm's orders, and its books.
import { cards } from "../cards.js";
import { get } from "../kit/api.js";
import { card, empty, h, show, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { clock, grouped } from "../kit/format.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { english } from "../kit/terms.js";
import { t } from "../words/clients.js";
import { detail } from "./clients-detail.js";
import { noticeTable, orderTable, portfolioTable, priceTable } from "./clients-tables.js";
import { listAndDetail } from "./list-and-detail.js";
import { importForm } from "./sheet-import.js";

/**
 * @typedef {{member: string, cutoff?: string, exclude?: string[]}} Terms
 *
 * @typedef {object} Overview what GET portfolios answers beside its rows
 * @property {string} time
 * @property {string} [currency]
 * @property {Record<string, number>} standings
 * @property {Terms[]} [terms]
 * @property {{member: string, currency: string, needed: string, free: string}[]} [shortfalls]
 * @property {string[]} [warnings]
 */

/** @param {Overview} overview */
function warnings({ shortfalls = [], warnings: others = [] }) {
  const all = [
    ...shortfalls.map((s) => t("The close-outs of {broker} need {needed} {currency}, and {free} is free.",
      { broker: s.member, needed: grouped(s.needed), currency: s.currency, free: grouped(s.free) })),
    ...others.map((warning) => english(`${warning}.`)),
  ];
  return all.length > 0 && card(t("Warnings"), all.map((warning) => h("div", { class: "warn" }, warning)));
}

/** @param {Overview} overview */
const summary = ({ standings, time, currency }) => h("div", { class: "row" },
  text(standings["close-out"] ? "bad" : "dim", t("Close-out due: {n}", { n: grouped(standings["close-out"]) })), "·",
  text(standings.notice ? "warn" : "dim", t("Under notice: {n}", { n: grouped(standings.notice) })), "·",
  text("dim", t("Others: {n}", { n: grouped(standings.covered) })), "·",
  text("dim", t("In {currency}, as of {time}", { currency, time: clock(time) })));

/**
 * @param {import("./clients-tables.js").Scope} scope
 * @param {Overview} first
 */
async function overview(scope, first) {
  const [alarms, counts] = [h("div"), h("div")];
  const terms = table(/** @type {import("../kit/table.js").Spec<Terms>} */ ({
    label: t("Brokers' own terms"), key: (b) => b.member, none: t("The market's terms apply."),
    columns: [
      { key: "member", title: t("Broker") }, { key: "cutoff", title: t("Cutoff") },
      { key: "exclude", title: t("Off the liquid list"), value: (b) => b.exclude?.join(", ") },
    ],
  }));
  /** @param {Overview} answer */
  function answered(answer) {
    show(alarms, warnings(answer));
    alarms.hidden = !alarms.hasChildNodes();
    show(counts, summary(answer));
    terms.set(answer.terms);
  }
  const standing = choice({
    name: "standing", label: t("Standing"), changed: () => portfolios.restart(),
    options: [["", t("All")], ["close-out", t("Close-out due")], ["notice", t("Under notice")], ["covered", t("Others")]],
  });
  const portfolios = portfolioTable(scope, { tools: standing.element, query: () => ({ standing: standing.input.value }), answered });
  const [orders, notices, prices] = [orderTable(scope), noticeTable(scope), priceTable(scope)];
  const books = scope.acts && h("div", { class: "grid" },
    card(t("Import a sheet"), await importForm({ path: "clients/import", member: scope.member, who: t("Broker"), files: t("A CSV or xlsx file") })),
    await cards("clients", { fixed: scope.member ? { member: scope.member } : {} }));

  /** @type {Record<string, () => unknown>} */
  const refreshers = {
    portfolios: portfolios.refresh, orders: orders.refresh, notices: notices.refresh,
    prices: () => Promise.all([prices.refresh(), get("portfolios", { limit: 0 }).then(answered)]),
  };
  const bar = tabs({
    label: t("Clients"), changed: () => dispatchEvent(new Event("luma:changed")),
    tabs: [
      { key: "portfolios", title: t("Portfolios"), element: card("", h("div", { class: "stack" }, counts, portfolios.element)) },
      { key: "orders", title: t("Orders"), element: card("", orders.element) },
      { key: "notices", title: t("Notices"), element: card("", notices.element) },
      {
        key: "prices", title: t("Prices"),
        element: h("div", { class: "stack" }, card(t("Prices of collateral and futures"), prices.element), card(t("Brokers' own terms"), terms.element)),
      },
      { key: "books", title: t("Bookkeeping"), element: books },
    ].filter((tab) => tab.element),
  });
  answered(first);
  return { element: h("div", { class: "stack" }, alarms, bar.element), update: () => refreshers[bar.chosen()]?.() };
}

/** @type {import("../kit/page.js").Page} */
export default {
  async open({ login }, argument) {
    const scope = { acts: login.role !== "auditor", member: login.member };
    /** @type {Overview} */
    const first = await get("portfolios", { limit: 0 });
    if (!first.currency) {
      const orders = orderTable(scope);
      return {
        element: h("div", { class: "stack" }, card("", empty(t("This market has no client margin."))), card(t("Open orders"), orders.element)),
        update: orders.refresh,
      };
    }
    return listAndDetail(await overview(scope, first), (member, client) => detail(login, member, client), argument);
  },
};
