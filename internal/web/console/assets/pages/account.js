// @ts-check
// A login's own password, second factor and scripts' credentials.
import { accepted, change, get } from "../kit/api.js";
import { card, facts, h, keep, show, tag } from "../kit/dom.js";
import { enrolment, showOnce } from "../kit/enrol.js";
import { Failure } from "../kit/failure.js";
import { field } from "../kit/fields.js";
import { action, form } from "../kit/form.js";
import { dateTime } from "../kit/format.js";
import { confirm, dialog, report, toast } from "../kit/notify.js";
import { checkName, codeField, newPasswordFields, passwordField } from "../kit/secrets.js";
import { inPerson } from "../kit/session.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/logins.js";

/** @typedef {import("../kit/enrol.js").Account} Account */

const changed = () => dispatchEvent(new Event("luma:changed"));

/**
 * Opens a form for a change that needs the password itself, and a code if there is a second factor.
 * @param {Account} account
 * @param {object} spec
 * @param {string} spec.title
 * @param {string} spec.consequence
 * @param {import("../kit/fields.js").Field[]} [spec.fields] of which the first is to blame for bad input
 * @param {(values: Record<string, string>) => [method: string, path: string, body?: unknown]} spec.request
 * @param {(answer: {secret: string}, values: Record<string, string>) => unknown} spec.done
 */
function personally(account, { title, consequence, fields = [], request, done }) {
  /** @param {Record<string, string>} values */
  async function run(values) {
    try {
      const answer = accepted(await inPerson({ login: account.name, password: values.password, code: values.code }, ...request(values)));
      close();
      changed();
      done(answer, values);
    } catch (failure) {
      if (failure instanceof Error && !(failure instanceof Failure && failure.status !== 400)) Object.assign(failure, { field: fields[0]?.name });
      throw failure;
    }
  }
  const { close } = dialog(title, form({
    label: title, stacked: true, actions: [{ label: t("Confirm"), style: "primary", run }],
    fields: [h("p", { class: "narrow" }, consequence), passwordField(t("Your present password")), ...fields, account.factor && codeField()],
  }));
}

/** @param {Account} account */
const changePassword = (account) => personally(account, {
  title: t("Change the password"), fields: newPasswordFields(),
  consequence: t("Your other sessions end, and a profile that holds the present password stops working."),
  request: ({ fresh }) => ["POST", "password", { password: fresh }],
  done: () => toast("good", t("The password is changed.")),
});

async function addFactor() {
  const { close } = dialog(t("Second factor"), await enrolment({
    done() {
      close();
      changed();
    },
  }));
}

/** @param {Account} account */
const removeFactor = (account) => personally(account, {
  title: t("Remove the second factor"), consequence: t("The password alone will open this login. Your other sessions end."),
  request: () => ["DELETE", "factor"], done: () => toast("good", t("The second factor is removed.")),
});

/** @param {Account} account */
const addCredential = (account) => personally(account, {
  title: t("Generate a credential"), consequence: t("Whoever has it can act as this login, with no code, until you revoke it."),
  fields: [field({
    name: "name", label: t("Name"), required: true,
    check: (name) => checkName(name) || (account.credentials?.some((held) => held.name === name) && t("This name is taken.")),
  })],
  request: ({ name }) => ["POST", `credentials/${encodeURIComponent(name)}`],
  done: ({ secret }, { name }) => showOnce(t("The credential {name}", { name }), t("A script sends it in place of the password."), secret),
});

/** @param {string} name */
async function revoke(name) {
  const question = { title: t("Revoke the credential {name}.", { name }), body: t("Scripts that use it are refused at once."), yes: t("Revoke"), danger: true };
  if (await confirm(question)) await report(change(`credentials/${encodeURIComponent(name)}`, undefined, { method: "DELETE" }));
}

/** @type {import("../kit/page.js").Page} */
export default {
  every: 5000,
  open() {
    const credentials = table({
      label: t("Credentials for scripts"), key: (row) => row.name, none: t("There are none."),
      columns: [
        { key: "name", title: t("Name") },
        { key: "made", title: t("Generated"), cell: (row) => dateTime(row.made) },
        { key: "revoke", title: "", cell: ({ name }) => action(t("Revoke"), () => revoke(name), { style: "small", key: name }) },
      ],
    });
    const element = keep(h("div", { class: "stack account" }));
    return {
      element,
      async update({ edition }) {
        /** @type {Account} */
        const account = await get("account");
        credentials.set(account.credentials);
        const later = edition < 2 && h("p", { class: "dim" }, t("This comes once the operator has upgraded the exchange."));
        show(element, h("div", { class: "grid" },
          card(t("Your login"), h("div", { class: "stack" },
            facts([[t("Login"), account.name], [t("Role"), term(account.role)], account.member ? [t("Member"), account.member] : null,
              account.trader ? [t("Trader"), account.trader] : null, account.client ? [t("Portfolio"), account.client] : null]),
            h("div", { class: "row" }, action(t("Change the password"), () => changePassword(account))))),
          card([t("Second factor"), account.factor ? tag("good", t("added")) : tag("dim", term("none")), account.required && tag("dim", t("required"))],
            later || h("div", { class: "stack" },
              h("p", null, t("With a second factor, the password opens nothing without a code from an authenticator app.")),
              h("div", { class: "row" },
                account.factor ? action(t("Move to another phone"), addFactor) : action(t("Add a second factor"), addFactor, { style: "primary" }),
                account.factor && !account.required && action(t("Remove"), () => removeFactor(account)))))),
        card(t("Credentials for scripts"), later || h("div", { class: "stack" },
          h("p", null, t("A script or a profile uses one in place of your password. It needs no code, and cannot log in here.")),
          credentials.element, h("div", { class: "row" }, action(t("Generate a credential"), () => addCredential(account))))));
      },
    };
  },
};
