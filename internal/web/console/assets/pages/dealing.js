// @ts-check
// The dealer's page: what its clients hold beside what it has covered, its accounts, its groups and its books.
import { cards } from "../cards.js";
import { asKeys, conditionsOf } from "../dealing/conditions.js";
import { get } from "../kit/api.js";
import { commandButton } from "../kit/commands.js";
import { card, empty, h, show, styles, tag, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { clock, grouped, percent, signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { t } from "../words/dealing.js";
import { detail } from "./dealing-account.js";
import { listAndDetail } from "./list-and-detail.js";
import { importForm } from "./sheet-import.js";

await styles("dealing/dealing.css");

/**
 * @typedef {import("../dealing/types.js").Figures} Figures
 * @typedef {{member: string, instrument: string, long: number, short: number, net: number, covered: number, open: number}} Exposure
 *
 * @typedef {object} Dealer
 * @property {string} member
 * @property {string} time
 * @property {number} accounts
 * @property {number} margin_calls
 * @property {number} no_cover
 * @property {number} aged
 * @property {import("../dealing/types.js").Conditions[]} groups
 * @property {Exposure[]} exposures
 * @property {{currency: string, needed: string, free: string, accounts: number}[]} shortfalls
 */

/** @param {Dealer} d */
const warningsOf = (d) => [
  ...d.shortfalls.map((s) => t("After a move of 2%, the stop-outs of {dealer} would need {needed} {currency}, and {free} is free. Accounts: {n}.",
    { dealer: d.member, needed: grouped(s.needed), currency: s.currency, free: grouped(s.free), n: grouped(s.accounts) })),
  d.no_cover > 0 && t("Accounts of {dealer} whose level or stop-out finds no cover: {n}.", { dealer: d.member, n: grouped(d.no_cover) }),
  d.aged > 0 && t("Swap-free positions at {dealer} that are older than 30 days: {n}.", { dealer: d.member, n: grouped(d.aged) }),
].filter(Boolean);

/** @param {Figures} a */
const tagsOf = (a) => [
  a.standing === "margin-call" && tag("warn", t("Margin call")), a.standing === "stop-out" && tag("bad", t("Stop-out")), a.no_cover && tag("bad", t("No cover")),
  a.blocked && tag("", t("blocked")), a.close_only && tag("", t("close-only")), Boolean(a.aged) && tag("warn", t("over 30 days")),
];

/** @param {boolean} many whether there can be several dealers */
function accountTable(many) {
  const standing = choice({
    name: "standing", label: t("Standing"), changed: () => accounts.restart(),
    options: [["", t("All")], ["margin-call", t("Margin call")], ["no-cover", t("No cover")], ["aged", t("Swap-free for over 30 days")]],
  });
  /** @type {ReturnType<typeof table<Figures>>} */
  const accounts = table({
    label: t("Accounts"), path: "dealing/accounts", query: () => ({ standing: standing.input.value }), exports: true, tools: standing.element,
    key: (a) => `${a.member} ${a.account}`, none: t("There is no such account."),
    columns: [
      many && { key: "member", title: t("Dealer") },
      { key: "account", title: t("Account"), cell: (a) => h("a", { href: `#dealing/${a.member}/${a.account}` }, a.account) },
      { key: "level", title: t("Margin level"), figure: true, cell: (a) => percent(a.level) },
      { key: "room", title: t("Loss until stop-out"), figure: true, cell: (a) => signed(a.room) },
      { key: "standing", title: t("Standing"), cell: tagsOf }, { key: "group", title: t("Group") }, { key: "currency", title: t("Currency") },
      { key: "balance", title: t("Balance"), figure: true, cell: (a) => signed(a.balance) },
      { key: "equity", title: t("Equity"), figure: true, cell: (a) => signed(a.equity) },
      { key: "margin", title: t("Margin"), figure: true }, { key: "open_positions", title: t("Positions"), figure: true },
    ],
  });
  return accounts;
}

/**
 * @param {import("../dealing/types.js").Conditions} g
 * @param {boolean} acts
 */
function groupCard(g, acts) {
  /** @param {import("../dealing/types.js").InstrumentTerms} terms */
  function button(terms) {
    const next = (g.waiting ?? []).filter((c) => (c.instrument ?? terms.symbol) === terms.symbol && c.to).map((c) => [c.key, c.to]);
    const present = { ...asKeys(g), ...asKeys(terms), ...Object.fromEntries(next) };
    return acts && commandButton("dealing-group", { member: g.dealer, id: g.id, instrument: terms.symbol }, { label: t("Change"), style: "small", asks: true, present });
  }
  return h("div", { key: `${g.dealer} ${g.id}` }, card(`${g.dealer} · ${g.id}`, conditionsOf(g, { button })));
}

/** @param {import("../kit/page.js").Login} login */
async function overview({ role, member }) {
  const [acts, alarms, counts, groups, accounts] = [role !== "auditor", h("div"), h("div"), h("div", { class: "stack" }), accountTable(!member)];
  const exposures = table(/** @type {import("../kit/table.js").Spec<Exposure>} */ ({
    label: t("Positions and covers"), key: (e) => `${e.member} ${e.instrument}`, none: t("There is no dealing group yet."),
    columns: [
      !member && { key: "member", title: t("Dealer") }, { key: "instrument", title: t("Instrument") },
      { key: "long", title: t("Clients long"), figure: true }, { key: "short", title: t("Clients short"), figure: true },
      { key: "net", title: t("Net"), figure: true }, { key: "covered", title: t("Covered"), figure: true },
      { key: "open", title: t("Not covered"), figure: true, cell: (e) => text(e.open ? "warn" : "dim", grouped(e.open)) },
    ],
  }));
  const sheet = acts && await importForm({ path: "dealing/import", member, who: t("Dealer"), files: t("A sheet of accounts or of groups, or a market file") });
  const books = acts && h("div", { class: "grid" }, card(t("Import a file"), sheet), await cards("dealing", { fixed: member ? { member } : {} }));
  const bar = tabs({
    label: t("Dealing"), changed: () => dispatchEvent(new Event("luma:changed")),
    tabs: [
      {
        key: "accounts", title: t("Accounts"),
        element: h("div", { class: "stack" }, card(t("Positions and covers"), exposures.element), card(t("Accounts, nearest to a stop-out first"), counts, accounts.element)),
      },
      { key: "groups", title: t("Groups"), element: groups }, { key: "books", title: t("Bookkeeping"), element: books },
    ].filter((tab) => tab.element),
  });

  async function update() {
    const [dealers] = /** @type {[Dealer[], unknown]} */ (await Promise.all([get("dealing"), bar.chosen() === "accounts" && accounts.refresh()]));
    const [warnings, all] = [dealers.flatMap(warningsOf), dealers.flatMap((d) => d.groups)];
    show(alarms, warnings.length > 0 && card(t("Warnings"), warnings.map((words) => h("div", { class: "warn" }, words))));
    alarms.hidden = !warnings.length;
    show(counts, dealers.length > 0 && h("p", { class: "hint" }, t("Margin calls: {n}, as of {time}",
      { n: grouped(dealers.reduce((n, d) => n + d.margin_calls, 0)), time: clock(dealers[0].time) })));
    exposures.set(dealers.flatMap((d) => d.exposures.map((e) => ({ ...e, member: d.member }))));
    show(groups, all.map((g) => groupCard(g, acts)), !all.length && card("", empty(t("There is no dealing group yet."))));
  }
  return { element: h("div", { class: "stack" }, alarms, bar.element), update };
}

/** @type {import("../kit/page.js").Page} */
export default {
  open: async ({ login, time }, argument) => listAndDetail(await overview(login), (member, account) => detail(login, { member, account }, time), argument),
};
