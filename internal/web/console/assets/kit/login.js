// @ts-check
// The login form, and after it the enrolment of a second factor, if one is required and there is none.
import { t } from "../words/session.js";
import { h, keep, show } from "./dom.js";
import { Failure } from "./failure.js";
import { codeField, passwordField } from "./secrets.js";
import { field } from "./fields.js";
import { action, form } from "./form.js";
import { explain } from "./notify.js";
import { current, logIn, logOut } from "./session.js";

/** @param {() => void} done is called once there is a session that may be used */
export function loginForm(done) {
  const element = keep(h("div", { class: "stack" }));
  /** @param {import("./dom.js").Child[]} parts */
  function offer(...parts) {
    show(element, parts);
    element.querySelector("input")?.focus({ preventScroll: true });
  }

  function askPassword() {
    const code = codeField();
    code.element.hidden = true;
    /** @param {Record<string, string>} values */
    async function run({ login, password, code: typed }) {
      try {
        await logIn({ login, password, code: typed });
      } catch (failure) {
        if (failure instanceof Failure && failure.field === "code") code.element.hidden = false;
        code.set("");
        throw failure;
      }
      if (current()?.must_enrol) await askFactor(password);
      else done();
    }
    offer(form({
      label: t("Log in"), stacked: true, actions: [{ label: t("Log in"), style: "primary", run }],
      fields: [field({ name: "login", label: t("Login"), required: true, attributes: { autocomplete: "username" } }), passwordField(t("Password")), code],
    }));
  }

  /** @param {string} [password] if it has just been typed */
  async function askFactor(password) {
    const { enrolment } = await import("./enrol.js");
    const enrol = await enrolment({ password, done }).catch((failure) => h("p", { class: "error", role: "alert" }, explain(failure)));
    offer(h("h2", null, t("Add a second factor")), h("p", null, t("The operator requires one before you go on.")), enrol,
      action(t("Log out"), () => logOut().finally(askPassword)));
  }

  if (current()?.must_enrol) askFactor();
  else askPassword();
  return element;
}
