// @ts-check
// What an operator does to any login, and a broker to those of its clients.
import { perform } from "../kit/commands.js";
import { h, tag, text } from "../kit/dom.js";
import { term } from "../kit/terms.js";
import { t } from "../words/logins.js";
import { passwordsFor, setting } from "./passwords.js";

/**
 * @typedef {import("../kit/enrol.js").Account} Account
 * @typedef {"logins" | "client-logins"} Routes
 */

/** @type {(routes: Routes, name: string) => string} */
export const pathOf = (routes, name) => `${routes}/${encodeURIComponent(name)}`;

/** @param {string} consequence */
export const details = (consequence) => h("p", null, consequence);

/** @param {Account} account */
export const factorTag = ({ factor, required }) => factor ? [tag("good", t("added")), required && tag("dim", t("required"))]
  : required ? tag("warn", t("required, not yet added")) : text("dim", term("none"));

/**
 * Gives a login a generated password, and shows it. A request that waits gets its password from whoever approves it.
 * @param {string} name
 * @param {import("../kit/commands.js").Request} request
 */
export function givePassword(name, request) {
  const passwords = passwordsFor([name]);
  return setting(passwords, perform({ ...request, body: { ...Object(request.body), password: passwords[name] } }));
}

/** @type {(routes: Routes, account: Account) => Promise<unknown>} */
export const resetPassword = (routes, { name }) => givePassword(name, {
  path: pathOf(routes, name), sentence: t("Give {name} a new password.", { name }), action: t("Reset the password"), danger: true,
  details: details(t("Its sessions end, its credentials are revoked, and profiles with the old password stop working.")),
});

/** @type {(routes: Routes, account: Account) => Promise<unknown>} */
export const resetFactor = (routes, { name }) => perform({
  path: `${pathOf(routes, name)}/factor`, method: "DELETE", action: t("Reset the second factor"), danger: true,
  sentence: t("Take the second factor of {name} away.", { name }),
  details: details(t("Its sessions end. Whoever has its password can then log in, or add a new second factor. Make sure who is asking.")),
});

/** @type {(routes: Routes, account: Account) => Promise<unknown>} */
export const removeLogin = (routes, { name }) => perform({
  path: pathOf(routes, name), method: "DELETE", sentence: t("Remove the login {name}.", { name }), action: t("Remove"), danger: true,
  details: details(t("Its sessions and credentials end at once. Open orders stay as they are.")),
});
