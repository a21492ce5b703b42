// @ts-check
// The fields for passwords, codes and the names that go with them.
import { t } from "../words/session.js";
import { field } from "./fields.js";

/** @param {string} label */
export const passwordField = (label) =>
  field({ name: "password", label, required: true, type: "password", attributes: { autocomplete: "current-password" } });

export const codeField = (name = "code", label = t("Code from your authenticator app")) => field({
  name, label, required: true, attributes: { autocomplete: "one-time-code", inputmode: "numeric" },
  check: (code) => !/^\d{3} ?\d{3}$/.test(code) && t("A code has six digits."),
});

/** Returns the fields "fresh", for a new password, and its repetition. */
export function newPasswordFields() {
  const spec = { required: true, type: "password", attributes: { autocomplete: "new-password" } };
  /** @param {string} password */
  function check(password) {
    if (new TextEncoder().encode(password).length > 128) return t("This password is too long.");
    return [...password].length < 12 && t("A password needs at least 12 characters.");
  }
  const fresh = field({ ...spec, name: "fresh", label: t("New password"), hint: t("At least 12 characters."), check });
  const again = field({ ...spec, name: "again", label: t("New password again"), check: (typed) => typed !== fresh.input.value && t("The two differ.") });
  return [fresh, again];
}

/** @param {string} name of a login or a credential */
export const checkName = (name) =>
  !/^[A-Za-z0-9][A-Za-z0-9_.@-]{0,63}$/.test(name) && t("Use up to 64 Latin letters and digits, and after the first also _ . @ or -");

/** @param {string} password */
export const isGenerated = (password) => /^[A-Z2-7]{26,}$/.test(password);
