// @ts-check
// One portfolio, as its broker sees it.
import { get } from "../kit/api.js";
import { commandButton, commandForm } from "../kit/commands.js";
import { card, facts, h, show } from "../kit/dom.js";
import { date, grouped } from "../kit/format.js";
import { term } from "../kit/terms.js";
import { t } from "../words/clients.js";
import { clientLogins } from "./client-logins.js";
import { categories, marks, noticeTable, orderTable } from "./clients-tables.js";
import { activity, tile } from "./portfolio-parts.js";

/**
 * @typedef {object} Books
 * @property {string} owner
 * @property {boolean} individual
 * @property {boolean} manual
 * @property {boolean} [sets]
 * @property {string} [close_out_target]
 * @property {string[]} [traded_elsewhere]
 * @property {string} [obstacle]
 * @property {string} [instrument]
 * @property {string} [limit]
 *
 * @typedef {import("./portfolio-parts.js").Portfolio & {books: Books}} Portfolio
 */

/** @param {boolean | undefined} is */
const yesNo = (is) => term(is ? "yes" : "no");

/** @param {Portfolio} p */
const settings = ({ books, category }) => facts([
  [t("Client"), books.owner], [t("Category"), categories[category]], [t("Individual"), yesNo(books.individual)],
  [t("Close-out waits for the broker"), yesNo(books.manual)], [t("Uses sets"), yesNo(books.sets)],
  !!books.close_out_target && [t("Close-out's target"), grouped(books.close_out_target)],
  !!books.limit && [t("Close-out's limit"), `${grouped(books.limit)} ${books.instrument}`],
  books.traded_elsewhere && [t("Days traded elsewhere"), books.traded_elsewhere.map(date).join(", ")],
]);

/**
 * @param {import("../kit/page.js").Login} login
 * @param {string} member
 * @param {string} client
 */
export async function detail(login, member, client) {
  const [fixed, acts] = [{ member, client }, login.role !== "auditor"];
  const [title, figures, about] = [h("div", { class: "portfolio-title" }), h("div"), h("div")];
  const [parts, orders, notices] = [activity(true), orderTable({ acts, ...fixed }), noticeTable({ acts, ...fixed })];
  const entry = acts && await commandForm(["client-deposit", "client-fee", "client-loan", "client-tax"], { fixed });
  const more = acts && h("div", { class: "row" },
    commandButton("client", { member, id: client }, { label: t("Change its settings"), asks: true }),
    Object.entries({
      "client-rates": t("Raise its rates"), "client-sale": t("A sale off the book"), "client-future": t("A deal in futures"),
      "client-days": t("Days traded elsewhere"), "close-out": undefined,
    }).map(([verb, label]) => commandButton(verb, fixed, { label, asks: true })));

  async function update() {
    const [p] = await Promise.all([/** @type {Promise<Portfolio>} */ (get("portfolio", fixed)), orders.refresh(), notices.refresh()]);
    const unit = `, ${p.currency}`;
    show(title, h("h2", null, `${p.member} · ${p.client}`), marks({ ...p, obstacle: p.books.obstacle }), h("a", { href: "#clients" }, t("All portfolios")));
    show(figures, h("dl", { class: "tiles" },
      tile(t("Value") + unit, p.value), tile(t("Initial margin") + unit, p.initial_margin), tile(t("Minimum margin") + unit, p.minimum_margin),
      tile(t("PRR1") + unit, p.prr1), tile(t("PRR2") + unit, p.prr2)));
    show(about, settings(p));
    parts.set(p);
  }

  return {
    update,
    element: h("div", { class: "stack" }, title, figures, parts.positions, card(t("Open orders"), orders.element),
      h("div", { class: "grid" }, entry && card(t("Book an entry"), entry, h("p", { class: "hint" }, t("A negative amount takes away."))), card(t("Settings"), about, more)),
      card(t("Notices"), notices.element), h("div", { class: "grid" }, parts.trades, parts.closeOuts),
      login.role === "member" && clientLogins(member, client)),
  };
}
