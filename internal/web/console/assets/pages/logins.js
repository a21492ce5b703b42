// @ts-check
// Everybody's logins. The operator keeps them, and an auditor looks.
import { get } from "../kit/api.js";
import { perform } from "../kit/commands.js";
import { card, facts, h, keep, show, tag, text } from "../kit/dom.js";
import { Refused } from "../kit/failure.js";
import { choice, field } from "../kit/fields.js";
import { action, form } from "../kit/form.js";
import { grouped } from "../kit/format.js";
import { dialog } from "../kit/notify.js";
import { picker } from "../kit/picker.js";
import { checkName } from "../kit/secrets.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/logins.js";
import { details, factorTag, givePassword, pathOf, removeLogin, resetFactor, resetPassword } from "./login-actions.js";

/**
 * @typedef {import("../kit/enrol.js").Account} Account
 * @typedef {{id: string, name?: string, state: string, traders: {id: string}[]}} Member
 */

const roles = ["trader", "member", "client", "account", "auditor", "operator"];
const routes = "logins";

/** @param {Record<string, string | undefined>} login */
function capacity({ role = "", member, trader, client, account }) {
  if (role === "trader") return t("It trades as {trader}, and can withdraw its member's money.", { trader });
  if (role === "member") return t("It sees the figures of {member}, and keeps the books and logins of its clients.", { member });
  if (role === "client") return t("It sees the portfolio {client} of {member}, and nothing else.", { client, member });
  if (role === "account") return t("It deals in the account {account} of {member}, and sees nothing else.", { account, member });
  return role === "operator" ? t("It can do everything, and move any member's money.") : t("It reads every member's figures, and closes alerts.");
}

/**
 * Returns the fields that say what a login is, of which only those that its role needs can be seen.
 * @param {Partial<Account>} present
 */
async function roleFields(present) {
  const members = /** @type {Member[]} */ (await get("members")).filter(({ state }) => state !== "retired");
  const role = choice({ name: "role", label: t("Role"), options: roles.map((code) => [code, term(code)]), value: present.role, changed: arrange });
  const member = picker({
    name: "member", label: t("Member"), required: true, value: present.member, options: members.map(({ id, name }) => [id, name || id]),
  });
  const trader = picker({
    name: "trader", label: t("Trader"), required: true, value: present.trader,
    options: members.flatMap((m) => m.traders.map(({ id }) => [id, m.name || m.id])),
  });
  const client = field({ name: "client", label: t("Portfolio"), required: true, value: present.client });
  const account = field({ name: "account", label: t("Dealing account"), required: true, value: present.account });
  function arrange() {
    const chosen = role.input.value;
    member.element.hidden = !["member", "client", "account"].includes(chosen);
    for (const f of [trader, client, account]) f.element.hidden = chosen !== f.name;
  }
  arrange();
  return [role, trader, member, client, account];
}

/** @param {unknown} failure */
function besideItsField(failure) {
  if (failure instanceof Refused) {
    failure.field = failure.reason === "duplicate_id" ? "name" : /has no (?:dealing )?(client|account)|is no (trader|member)/.exec(failure.text)?.findLast(Boolean);
  }
  throw failure;
}

async function add() {
  const name = field({ name: "name", label: t("Login"), required: true, check: checkName });
  /** @param {Record<string, string>} values */
  async function run({ name: login, ...terms }) {
    const outcome = await givePassword(login, {
      path: pathOf(routes, login), body: { ...terms, new: true }, action: t("Add the login"), details: details(capacity(terms)),
      sentence: t("Add the login {name} with the role {role}.", { name: login, role: term(terms.role) }),
    }).catch(besideItsField);
    if (outcome) close();
    return false;
  }
  const { close } = dialog(t("Add a login"),
    form({ label: t("Add a login"), stacked: true, fields: [name, ...await roleFields({})], actions: [{ label: t("Continue"), style: "primary", run }] }));
}

/** @param {Account} account */
async function changeRole(account) {
  const { name } = account;
  /** @param {Record<string, string>} terms */
  async function run(terms) {
    const outcome = await perform({
      path: pathOf(routes, name), body: terms, action: t("Change the role"), details: details(capacity(terms)),
      sentence: t("Give {name} the role {role}.", { name, role: term(terms.role) }),
    }).catch(besideItsField);
    if (outcome) close();
    return false;
  }
  const { close } = dialog(name,
    form({ label: t("Change the role"), stacked: true, fields: await roleFields(account), actions: [{ label: t("Continue"), style: "primary", run }] }));
}

/** @type {(whom: {login?: string, roles?: string[]}, required: boolean, sentence: string) => Promise<unknown>} */
const requirement = (whom, required, sentence) => perform({
  path: "factor/required", body: { ...whom, required }, sentence, action: required ? t("Require") : t("Stop requiring"),
  details: details(required ? t("Until it has added one, a login's password can do nothing else, in a profile too. Scripts' credentials keep working.")
    : t("Second factors that have been added stay.")),
});

/** @type {(account: Account, own: boolean) => void} */
function manage(account, own) {
  const { name, required_by_name: singled } = account;
  /** @type {(label: string, work: () => Promise<unknown>) => HTMLElement} */
  const step = (label, work) => action(label, () => {
    close();
    return work();
  });
  const { close } = dialog(name, h("div", { class: "stack narrow" },
    facts([[t("Role"), term(account.role)], [t("Second factor"), factorTag(account)]]),
    step(t("Change the role"), () => changeRole(account)),
    !own && step(t("Reset the password"), () => resetPassword(routes, account)),
    !own && account.factor && step(t("Reset the second factor"), () => resetFactor(routes, account)),
    singled ? step(t("Stop requiring a second factor"), () => requirement({ login: name }, false, t("Stop requiring a second factor of {name}.", { name })))
      : step(t("Require a second factor"), () => requirement({ login: name }, true, t("Require a second factor of {name}.", { name }))),
    account.credentials?.map((credential) => {
      const sentence = t("Revoke the credential {name}.", { name: credential.name });
      return step(sentence.slice(0, -1), () => perform({
        path: `${pathOf(routes, name)}/credentials/${encodeURIComponent(credential.name)}`, method: "DELETE", sentence,
        action: t("Revoke"), danger: true, details: details(t("Scripts that use it are refused at once.")),
      }));
    }),
    step(t("Remove the login"), () => removeLogin(routes, account))));
}

/** @type {(required: string[], keeps: boolean) => import("../kit/dom.js").Child} */
function policy(required, keeps) {
  /** @param {string} code */
  function toggle(code) {
    const [on, role] = [required.includes(code), term(code)];
    const sentence = on ? t("Stop requiring a second factor of the role {role}.", { role }) : t("Require a second factor of the role {role}.", { role });
    return action(on ? t("Stop requiring") : t("Require"), () => requirement({ roles: [code] }, !on, sentence), { style: "small", key: sentence, label: sentence });
  }
  return [
    facts(roles.map((code) => [term(code), h("div", { class: "row" },
      required.includes(code) ? tag("good", t("required")) : text("dim", t("optional")), keeps && toggle(code))])),
    keeps && required.length < roles.length && h("div", { class: "row" },
      action(t("Require of everyone"), () => requirement({ roles }, true, t("Require a second factor of every login.")))),
  ];
}

/** @type {import("../kit/page.js").Page} */
export default {
  every: 5000,
  open({ login, edition }) {
    const keeps = login.role === "operator";
    const role = choice({ name: "only", label: t("Role"), options: [["", t("All")], ...roles.map((code) => [code, term(code)])], changed: () => logins.restart() });
    /** @type {ReturnType<typeof table<Account>>} */
    const logins = table({
      label: t("Logins"), key: (row) => row.name, path: "accounts", query: () => ({ role: role.input.value }), sort: "name", exports: true,
      tools: [role.element, keeps && action(t("Add a login"), add, { style: "primary" })],
      columns: [
        { key: "name", title: t("Login") },
        { key: "role", title: t("Role"), cell: (row) => term(row.role) },
        { key: "member", title: t("Member") },
        { key: "trader", title: t("Trader") },
        { key: "client", title: t("Portfolio") },
        { key: "account", title: t("Dealing account") },
        { key: "factor", title: t("Second factor"), cell: factorTag },
        { key: "credentials", title: t("Credentials"), figure: true, cell: (row) => grouped(row.credentials?.length ?? 0) },
        keeps && {
          key: "actions", title: "",
          cell: (row) => action(t("Manage"), () => manage(row, row.name === login.name),
            { style: "small", key: row.name, label: t("Manage {name}", { name: row.name }) }),
        },
      ],
    });
    const rules = keep(h("div", { class: "stack" }));
    return {
      element: h("div", { class: "stack" }, card(null, logins.element), edition > 1 && card(t("Second factor by role"), rules)),
      async update() {
        const [required] = await Promise.all([get("factor/required"), logins.refresh()]);
        show(rules, policy(required.roles, keeps));
      },
    };
  },
};
