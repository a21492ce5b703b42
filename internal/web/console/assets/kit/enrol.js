// @ts-check
// Adding a second factor, and showing a secret that is not kept.
import { t } from "../words/session.js";
import { accepted, ask, get } from "./api.js";
import { h, styles, svg } from "./dom.js";
import { Failure } from "./failure.js";
import { checkbox } from "./fields.js";
import { action, form } from "./form.js";
import { dialog, toast } from "./notify.js";
import { codeField, isGenerated, newPasswordFields, passwordField } from "./secrets.js";
import { inPerson } from "./session.js";

await styles("kit/enrol.css");

/**
 * @typedef {{name: string, made: string}} Credential
 * @typedef {import("./page.js").Login & {factor?: boolean, required?: boolean, required_by_name?: boolean, credentials?: Credential[]}} Account
 */

const quietZone = 4;

/** @param {string[]} rows with 1 for dark */
function qrCode(rows) {
  const side = rows.length + 2 * quietZone;
  const runs = rows.flatMap((row, y) => [...row.matchAll(/1+/g)].map(({ index, 0: { length } }) => `M${index} ${y}h${length}v1h-${length}z`));
  return svg("svg", { class: "qr", role: "img", "aria-label": t("QR code of the secret"), viewBox: `${-quietZone} ${-quietZone} ${side} ${side}` },
    svg("path", { d: runs.join("") }));
}

/**
 * Shows a secret that nobody can look up later.
 * @param {string} title
 * @param {string} advice
 * @param {string} secret
 */
export function showOnce(title, advice, secret) {
  const copy = () => navigator.clipboard.writeText(secret).then(() => toast("good", t("Copied.")));
  const { close, closed } = dialog(title, h("div", { class: "stack" },
    h("p", null, advice, " ", t("It is shown only this once.")), h("code", { class: "secret" }, secret),
    h("div", { class: "row end" }, navigator.clipboard && action(t("Copy"), copy), action(t("I have saved it"), () => close(), { style: "primary" }))));
  return closed;
}

/** @param {Account} account */
function freeName({ credentials = [] }) {
  let name = "profile";
  for (let n = 2; credentials.some((credential) => credential.name === name); n++) name = `profile-${n}`;
  return name;
}

/**
 * Returns the form that adds a second factor, or replaces the present one.
 * @param {{password?: string, done: () => void}} options the password is asked for unless it is given
 */
export async function enrolment({ password: known, done }) {
  /** @type {[Account, {secret: string, uri: string, qr: string[]}]} */
  const [account, offer] = await Promise.all([get("account"), ask("factor/new")]);
  const [password, fresh] = [passwordField(t("Your present password")), newPasswordFields()];
  const keeps = checkbox({
    name: "keeps", label: t("A profile file holds this password: keep it working"), changed: arrange,
    hint: t("This password becomes a script's credential, and you choose a new one. Otherwise commands and scripts that use it are refused."),
  });
  function arrange() {
    keeps.element.hidden = account.role === "client" || account.role === "account" || Boolean(account.factor) || !isGenerated(known ?? password.input.value);
    for (const { element } of fresh) element.hidden = keeps.element.hidden || !keeps.read();
  }
  password.element.hidden = Boolean(known);
  password.input.addEventListener("input", arrange);
  arrange();

  /** @param {Record<string, string>} values */
  async function run(values) {
    const proof = { login: account.name, password: known ?? values.password, code: values.code };
    const kept = values.keeps && { credential: freeName(account), password: values.fresh };
    try {
      accepted(await inPerson(proof, "POST", "factor", { secret: offer.secret, code: values.confirm, ...kept }));
    } catch (failure) {
      if (!(failure instanceof Failure) || failure.status !== 400) throw failure;
      if (failure.field === "code") throw new Failure(400, t("The code is wrong. Check the app, and the phone's clock."), "confirm");
      throw Object.assign(failure, { field: "fresh" });
    }
    toast("good", t("The second factor is added. Your other sessions have ended."));
    done();
  }
  return form({
    label: t("Add a second factor"), stacked: true, actions: [{ label: t("Turn it on"), style: "primary", run }],
    fields: [
      h("p", null, t("Scan this with an authenticator app, or type the secret into it.")),
      h("div", { class: "offer" }, qrCode(offer.qr), h("code", { class: "secret" }, offer.secret.replace(/.{4}\B/g, "$& ")),
        h("a", { href: offer.uri }, t("Open an app on this device"))),
      password, account.factor && codeField("code", t("Code of the present second factor")), keeps, ...fresh,
      codeField("confirm", t("Code that the app shows for this secret")),
    ],
  });
}
