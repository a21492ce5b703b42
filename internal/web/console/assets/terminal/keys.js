// @ts-check
// Keyboard shortcuts. They go by a key's place, not its letter, so they are the same in Armenian and Russian layouts.
import { h } from "../kit/dom.js";
import { dialog } from "../kit/notify.js";
import { t } from "../words/terminal.js";

/**
 * @typedef {object} Shortcut
 * @property {string} keys as the help shows them
 * @property {string} does
 * @property {RegExp} [code] of the keys; none if the focused part hears them itself
 * @property {boolean} [anywhere] it works in a dialog or a text field too
 * @property {(code: string) => unknown} [run]
 */

/**
 * Reports whether an element has a use for letters. A figure has none, unless a word has been started there: the S of
 * "1000 usd" must not turn a buy into a sell.
 * @param {EventTarget | null} target
 */
function typing(target) {
  if (target instanceof HTMLSelectElement) return true;
  if (!(target instanceof HTMLInputElement) || target.type === "checkbox") return false;
  return !target.classList.contains("figure") || /\p{L}/u.test(target.value);
}

/**
 * @param {Shortcut[]} shortcuts
 * @param {() => boolean} letters whether letter keys are shortcuts
 * @param {AbortSignal} signal
 */
export function hearKeys(shortcuts, letters, signal) {
  addEventListener("keydown", (event) => {
    const shortcut = shortcuts.find(({ code }) => code?.test(event.code));
    if (!shortcut || event.ctrlKey || event.altKey || event.metaKey) return;
    const letter = event.code.startsWith("Key");
    if (!shortcut.anywhere && (document.querySelector("dialog[open]") || (letter && (typing(event.target) || !letters())))) return;
    event.preventDefault();
    if (!event.repeat) shortcut.run?.(event.code);
  }, { capture: true, signal });
}

/** @param {Shortcut[]} shortcuts */
export const showKeys = (shortcuts) => dialog(t("Keys"), h("dl", { class: "keys" },
  shortcuts.map(({ keys, does }) => h("div", null, h("dt", null, keys.split(" ").map((key) => h("kbd", null, key))), h("dd", null, does)))));
