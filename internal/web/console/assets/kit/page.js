// @ts-check
// What a page is, and who gets which.
import { t } from "../words/frame.js";

/**
 * @typedef {"operator" | "auditor" | "member" | "trader" | "client" | "account"} Role
 * @typedef {{name: string, role: Role, member?: string, trader?: string, client?: string, account?: string} & Record<string, any>} Login
 * @typedef {{id: number, address: string, role: string, live: boolean, lag: number, traders: number}} ClusterNode
 *
 * @typedef {object} Status what GET status answers
 * @property {string} name
 * @property {string} phase
 * @property {string} [date]
 * @property {string} time
 * @property {string} timezone
 * @property {number} edition
 * @property {{text: string}} [upgrade]
 * @property {string} schedule
 * @property {{step: string, date: string, at: string}} [next]
 * @property {string} [paused_until]
 * @property {number} node
 * @property {number} leader
 * @property {string} version
 * @property {ClusterNode[]} [nodes]
 * @property {{batch: number, digest: string, agree: number[], dissent?: number[]}} [digest]
 * @property {{kind: string, count: number, text: string}[]} alarms
 * @property {Login} login
 *
 * @typedef {object} Frame what a page may tell the frame around it
 * @property {(status: Partial<Status>) => void} status
 * @property {(why: string) => void} lost raises the red bar, or with "" takes it down
 * @property {() => void} check asks the node who is logged in
 *
 * @typedef {object} View an open page
 * @property {HTMLElement} element
 * @property {(status: Status) => unknown} [update] fetches its figures; a pushed page's is called only at first
 * @property {(argument: string) => unknown} [go] follows the address; without it the page is opened again
 * @property {() => void} [close]
 *
 * @typedef {object} Page the default export of pages/NAME.js, which the address #NAME/ARGUMENT opens
 * @property {boolean} [pushed] it feeds the frame, which then asks the node for nothing
 * @property {boolean} [full] it gets the whole window below the header
 * @property {number} [every] milliseconds between its updates
 * @property {(status: Status, argument: string, frame: Frame) => View | Promise<View>} open
 */

const operators = ["operator"];
const overseers = [...operators, "auditor"];
const offices = [...overseers, "member"];
const insiders = [...offices, "trader"];

// A role's first page is its home. A page that starts a group has a rule before it in the menu.
const pages = [
  { name: "terminal", title: t("Terminal"), roles: ["trader"] },
  { name: "portfolio", title: t("Portfolio"), roles: ["client"] },
  { name: "deal", title: t("Terminal"), roles: ["account"] },
  { name: "market", title: t("Market"), roles: insiders },
  { name: "records", title: t("Records"), roles: insiders },
  { name: "statements", title: t("Statements"), roles: insiders },
  { name: "members", title: t("Members"), roles: offices, starts: true },
  { name: "clearing", title: t("Clearing"), roles: offices },
  { name: "makers", title: t("Makers"), roles: offices },
  { name: "clients", title: t("Clients"), roles: offices },
  { name: "dealing", title: t("Dealing"), roles: offices },
  { name: "controls", title: t("Controls"), roles: operators, starts: true },
  { name: "approvals", title: t("Approvals"), roles: overseers },
  { name: "imports", title: t("Imports"), roles: operators },
  { name: "corrections", title: t("Corrections"), roles: operators },
  { name: "alerts", title: t("Alerts"), roles: overseers, starts: true },
  { name: "actions", title: t("Actions"), roles: overseers },
  { name: "periods", title: t("Periods"), roles: overseers },
  { name: "logins", title: t("Logins"), roles: overseers, starts: true },
  { name: "cluster", title: t("Cluster"), roles: overseers },
  { name: "account", title: t("Account"), roles: [...insiders, "client", "account"] },
];

/** @param {Login} login */
export const pagesOf = (login) => pages.filter((page) => page.roles.includes(login.role));
