// @ts-check
// Logging in and out, and which node the console talks to.
import { t } from "../words/session.js";
import { Failure, answerOf } from "./failure.js";
import { field } from "./fields.js";
import { form } from "./form.js";

/** @param {string} path of a route, with any query */
export const address = (path) => new URL(`../api/v1/${path}`, import.meta.url).href;

/**
 * Sends a request as the login. Every request of the console goes through here.
 * @param {string} path
 * @param {RequestInit & {headers?: Record<string, string>}} [init]
 */
export const send = (path, init) =>
  fetch(address(path), { ...init, headers: { "X-CSRF-Token": localStorage.getItem("csrf") ?? "", ...init?.headers } });

/** @param {Record<string, string>} values */
async function logIn({ login, password }) {
  const basic = btoa(String.fromCharCode(...new TextEncoder().encode(`${login}:${password}`)));
  try {
    const init = { method: "POST", headers: { Authorization: `Basic ${basic}` }, signal: AbortSignal.timeout(30000) };
    localStorage.setItem("csrf", (await answerOf(send("session", init))).csrf_token);
  } catch (failure) {
    throw failure instanceof Failure && failure.status === 401 ? new Error(t("The login or the password is wrong.")) : failure;
  }
}

/** @param {() => void} done is called once there is a session */
export const loginForm = (done) => form({
  label: t("Log in"), stacked: true,
  fields: [
    field({ name: "login", label: t("Login"), required: true, attributes: { autocomplete: "username" } }),
    field({ name: "password", label: t("Password"), required: true, type: "password", attributes: { autocomplete: "current-password" } }),
  ],
  actions: [{ label: t("Log in"), style: "primary", run: (values) => logIn(values).then(done) }],
});

export const logOut = () => answerOf(send("session", { method: "DELETE", signal: AbortSignal.timeout(5000) }));
