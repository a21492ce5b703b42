// @ts-check
// The logins of one of a broker's or a dealer's clients.
import { card, h, keep } from "../kit/dom.js";
import { field } from "../kit/fields.js";
import { action, form } from "../kit/form.js";
import { checkName } from "../kit/secrets.js";
import { table } from "../kit/table.js";
import { t } from "../words/logins.js";
import { details, factorTag, givePassword, pathOf, removeLogin, resetFactor, resetPassword } from "./login-actions.js";

const routes = "client-logins";

/**
 * Returns a card that keeps itself current.
 * @param {string} member
 * @param {string} client
 * @param {"client" | "account"} role whether that is a portfolio or a dealing account
 */
export function clientLogins(member, client, role = "client") {
  /** @type {(label: string, work: typeof removeLogin, account: import("../kit/enrol.js").Account) => HTMLElement} */
  const button = (label, work, account) =>
    action(label, () => work(routes, account).then(logins.refresh), { style: "small", key: `${label} ${account.name}` });
  const logins = table({
    label: t("Logins"), key: (row) => row.name, path: routes, query: () => ({ [role]: client }), none: t("This client has no login."),
    columns: [
      { key: "name", title: t("Login") },
      { key: "factor", title: t("Second factor"), cell: factorTag },
      {
        key: "actions", title: "", cell: (row) => h("div", { class: "row" }, button(t("Reset the password"), resetPassword, row),
          row.factor && button(t("Reset the second factor"), resetFactor, row), button(t("Remove"), removeLogin, row)),
      },
    ],
  });
  const prefix = `${member}.`;
  const add = form({
    label: t("Give the client a login"),
    fields: [field({
      name: "name", label: t("Login"), required: true, value: prefix + client.replaceAll("/", "-"),
      check: (name) => checkName(name) || (!name.startsWith(prefix) && t("The name must start with {prefix}", { prefix })),
    })],
    actions: [{
      label: t("Give the client a login"),
      async run({ name }) {
        const outcome = await givePassword(name, {
          path: pathOf(routes, name), body: { new: true, [role]: client }, action: t("Add the login"),
          sentence: t("Add the login {name} for the client {client}.", { name, client }),
          details: details(role === "client" ? t("It sees this portfolio's figures and notices, and nothing else.") : t("It deals in this account, and sees nothing else.")),
        });
        await logins.refresh();
        return Boolean(outcome);
      },
    }],
  });
  logins.refresh();
  return keep(card(t("Logins"), h("div", { class: "stack" }, logins.element, add)));
}
