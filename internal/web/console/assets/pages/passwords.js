// @ts-check
// Passwords that the browser makes for somebody else, and shows once.
import { Unknown } from "../kit/api.js";
import { h } from "../kit/dom.js";
import { action } from "../kit/form.js";
import { dialog } from "../kit/notify.js";
import { t } from "../words/operator.js";

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

/** @param {string[]} names */
export const passwordsFor = (names) => Object.fromEntries(names.map((name) =>
  [name, Array.from(crypto.getRandomValues(new Uint8Array(26)), (byte) => alphabet[byte % alphabet.length]).join("")]));

/** @type {(passwords: Record<string, string>, unsure?: boolean) => void} */
export function handOver(passwords, unsure) {
  if (!Object.keys(passwords).length) return;
  const { close } = dialog(t("Hand this over now"),
    h("p", { class: unsure && "warn" }, unsure ? t("The outcome is unknown. If it took effect, this is in force.") : t("It is shown once, and the exchange does not keep it.")),
    h("dl", { class: "facts" }, Object.entries(passwords).map(([name, password]) =>
      h("div", null, h("dt", null, t("Password of {name}", { name })), h("dd", { class: "secret" }, password)))),
    h("div", { class: "row end" }, action(t("I have noted it"), () => close(), { style: "primary" })));
}

/**
 * Shows the passwords that a change has set. One that waits has set none: its approver chooses them.
 * @param {Record<string, string>} passwords
 * @param {Promise<import("../kit/api.js").Outcome | null>} change
 */
export async function setting(passwords, change) {
  try {
    const outcome = await change;
    if (outcome && !outcome.approval) handOver(passwords);
    return outcome;
  } catch (failure) {
    if (failure instanceof Unknown) handOver(passwords, true);
    throw failure;
  }
}
