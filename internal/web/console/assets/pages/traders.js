// @ts-check
// A member's traders: their connections, access and passwords.
import { accepted, change } from "../kit/api.js";
import { commandButton, perform } from "../kit/commands.js";
import { facts, h, text } from "../kit/dom.js";
import { checkbox, field, figure } from "../kit/fields.js";
import { action, form } from "../kit/form.js";
import { grouped } from "../kit/format.js";
import { dialog } from "../kit/notify.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/operator.js";
import { handOver, passwordsFor, setting } from "./passwords.js";

/** @typedef {{id: string, node: number, next_in: number, next_out: number} & Record<string, any>} Trader */

/** @param {string} id */
const pathOf = (id) => `traders/${encodeURIComponent(id)}`;

const switches = { drop_copy: t("Drop copy"), cancel_on_disconnect: t("Cancel on disconnect"), custom_tags: t("Custom tags") };
/** @type {Record<string, string>} */
const labels = { ...switches, rate_limit: t("Messages a second"), grace: t("Grace"), reset: t("Reset of sequence numbers"), revoke: t("Revoke its certificates") };

/** @type {(pattern: RegExp, example: string) => {hint: string, check: (value: string) => string | false}} */
const like = (pattern, example) => ({ hint: t("Such as {example}", { example }), check: (value) => !pattern.test(value) && t("Write it as in the example.") });

/** @param {Trader} trader */
function editAccess(trader) {
  /** @type {Record<string, string>} */
  const present = {
    rate_limit: String(trader.rate_limit), grace: trader.grace, reset: trader.daily_reset ?? trader.weekly_reset ?? "", revoke: "",
    ...Object.fromEntries(Object.keys(switches).map((name) => [name, trader[name] ? "true" : ""])),
  };
  const spec = (/** @type {string} */ name) => ({ name, label: labels[name], value: present[name] });
  const isSwitch = (/** @type {string} */ name) => name in switches || name === "revoke";

  /** @param {Record<string, string>} values */
  async function run(values) {
    const changed = Object.entries(values).filter(([name, value]) => value !== present[name]);
    const body = Object.fromEntries(changed.map(([name, value]) => {
      if (name === "reset") return [value.includes(" ") ? "weekly_reset" : "daily_reset", value];
      if (name === "revoke") return ["certificates_from", new Date().toISOString()];
      return [name, name === "rate_limit" ? Number(value) : isSwitch(name) ? Boolean(value) : value];
    }));
    const details = facts(changed.map(([name, value]) => [labels[name], isSwitch(name) ? term(value ? "yes" : "no") : value || term("none")]));
    if (!changed.length || await perform({ path: pathOf(trader.id), body, details, sentence: t("Change the access of {trader}", { trader: trader.id }) })) close();
  }
  const { close } = dialog(`${t("Access")} · ${trader.id}`, form({
    stacked: true, keeps: true, actions: [{ label: t("Save"), style: "primary", run }],
    fields: [
      figure({ ...spec("rate_limit"), decimals: 0, required: true }),
      field({ ...spec("grace"), ...like(/^([\d.]+(ms|s|m|h))+$/, "10s"), required: true }),
      field({ ...spec("reset"), ...like(/^([a-z]+ )?([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/i, "06:00, Sunday 06:00") }),
      ...[...Object.keys(switches), "revoke"].map((name) => checkbox(spec(name))),
    ],
  }));
}

/**
 * Gives a trader a new password. With a member, it adds the trader.
 * @type {(trader: string, sentence: string, member?: string) => Promise<unknown>}
 */
function givePassword(trader, sentence, member) {
  const passwords = passwordsFor([trader]);
  return setting(passwords, perform({ path: pathOf(trader), body: { member, password: passwords[trader] }, sentence }));
}

/** @param {string} member */
function addTrader(member) {
  /** @param {Record<string, string>} values */
  async function run({ trader }) {
    const added = await givePassword(trader, t("Give {member} the trader {trader}, with a new password", { member, trader }), member)
      .catch((failure) => Promise.reject(Object.assign(failure, { field: "trader" })));
    if (added) close();
  }
  const { close } = dialog(`${t("Add a trader")} · ${member}`, form({
    keeps: true, fields: [field({ name: "trader", label: t("Trader"), required: true })], actions: [{ label: t("Add"), style: "primary", run }],
  }));
}

/**
 * Gives the traders of a member that has just been admitted their first passwords.
 * @param {string[]} traders
 */
export async function firstPasswords(traders) {
  /** @type {Record<string, string>} */
  const inForce = {};
  try {
    for (const [id, password] of Object.entries(passwordsFor(traders))) {
      if (!accepted(await change(pathOf(id), { password })).approval) inForce[id] = password;
    }
  } finally {
    handOver(inForce);
  }
}

/** @param {Trader} trader */
const buttons = (trader) => [
  action(t("Access"), () => editAccess(trader)),
  action(t("New password"), () => givePassword(trader.id, t("Give {trader} a new password", { trader: trader.id }))),
  action(t("Reset"), () => perform({
    path: `${pathOf(trader.id)}/reset`, sentence: t("Log {trader} out, and start its sequence numbers again from 1", { trader: trader.id }),
  })),
  commandButton("remove-trader", { trader: trader.id }, { style: "danger" }),
];

/**
 * @param {string} member
 * @param {boolean} operates
 */
export const traderTable = (member, operates) => table({
  label: t("Traders"), key: (/** @type {Trader} */ row) => row.id, size: 10, tools: operates && action(t("Add a trader"), () => addTrader(member)),
  columns: [
    { key: "id", title: t("Trader") },
    {
      key: "node", title: t("FIX connection"),
      cell: (row) => text(row.node ? "good" : "dim", row.node ? t("on node {node}", { node: row.node }) : t("not connected")),
    },
    { key: "next_in", title: t("Next in / out"), figure: true, cell: (row) => `${grouped(row.next_in)} / ${grouped(row.next_out)}` },
    { key: "rate_limit", title: labels.rate_limit, figure: true },
    { key: "access", title: t("Access"), sort: false, cell: (row) => h("span", null, Object.keys(switches).filter((name) => row[name]).map((name) => labels[name]).join(", ")) },
    operates && { key: "actions", title: "", cell: buttons },
  ],
});
