// @ts-check
// Telling the reader what happened, and asking before something does.
import { t } from "../words/kit.js";
import { h, newID, show } from "./dom.js";
import { Failure, Refused } from "./failure.js";
import { english, refusal } from "./terms.js";
import { language } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */

const mostToasts = 3;
const toasts = document.body.appendChild(h("div", { id: "toasts", role: "status", "aria-atomic": "false" }));

/**
 * Shows a message in the corner. Good news goes by itself, and gives way first. The rest waits to be read.
 * @param {"good" | "warn" | "bad"} style
 * @param {Child[]} message
 */
export function toast(style, ...message) {
  /** @returns {void} */
  const remove = () => element.remove();
  const element = h("div", { class: style }, h("div", null, message), h("button", { class: "link", "aria-label": t("Dismiss"), onclick: remove }, "✕"));
  if (toasts.children.length === mostToasts) (toasts.querySelector(":scope > .good") ?? toasts.children[0]).remove();
  toasts.append(element);
  setTimeout(remove, style === "good" ? 6000 : 60000);
}

/** Takes away every message and question, as when the login ends. */
export function dismissAll() {
  toasts.replaceChildren();
  for (const open of document.querySelectorAll("dialog")) open.close();
}

/** @param {number} status */
function heading(status) {
  if (status === 401 || status === 403) return t("Not allowed.");
  if (status === 404) return t("Not found.");
  if (status === 429) return t("Too many requests.");
  return status < 500 ? t("Not accepted.") : t("The node cannot serve this now.");
}

/**
 * Puts an error in words. The node's own are English, and get a heading in the reader's language.
 * @param {unknown} error
 * @returns {Child}
 */
export function explain(error) {
  if (error instanceof Refused) return refusal(error);
  if (error instanceof Failure && error.answer) return [language !== "en" && `${heading(error.status)} `, english(error.message)];
  return error instanceof Error ? error.message : String(error);
}

/**
 * Says what came of a change, and returns whether it was done or now waits for a second operator.
 * @param {Promise<import("./api.js").Outcome> | import("./api.js").Outcome} outcome
 * @param {Child} [done]
 */
export async function report(outcome, done = t("Done.")) {
  try {
    const { events, approval } = await outcome;
    if (events?.[0]?.event === "rejected") throw new Refused({ reason: events[0].reason, text: events[0].text });
    if (!approval) toast("good", done);
    else toast("warn", t.rich("Not done yet. It waits as {id} for a second operator.", { id: h("a", { href: `#approvals/${approval}` }, approval) }));
    return true;
  } catch (error) {
    toast("bad", explain(error));
    return false;
  }
}

/**
 * Opens a modal dialog, which Escape closes. The focus returns to where it was.
 * @param {Child} title
 * @param {Child[]} content
 */
export function dialog(title, ...content) {
  const [element, id] = [h("dialog"), newID()];
  /** @type {PromiseWithResolvers<void>} */
  const { promise: closed, resolve } = Promise.withResolvers();
  const close = () => {
    element.close();
    element.remove();
    resolve();
  };
  element.setAttribute("aria-labelledby", id);
  element.addEventListener("close", close);
  show(element, h("h2", { id }, title), content, h("button", { class: "link shut", "aria-label": t("Dismiss"), onclick: close }, "✕"));
  document.body.append(element);
  element.showModal();
  return { element, close, closed };
}

/**
 * Asks, and returns whether the answer is yes. The focus starts on "Go back", so that a second Enter does no harm.
 * A question that lapses, after so many milliseconds, then says so and can only be left.
 * @param {{title: Child, body?: Child, yes?: string, danger?: boolean, lapses?: {after: number, words: string}}} question
 */
export async function confirm({ title, body, yes = t("Confirm"), danger, lapses }) {
  let agreed = false;
  /** @param {MouseEvent} event */
  const agree = (event) => {
    if (event.detail > 1) return; // The second half of the double click that opened the dialog.
    agreed = true;
    close();
  };
  const question = h("div", { class: "question" }, body);
  const back = h("button", { autofocus: true, onclick: () => close() }, t("Go back"));
  const forward = h("button", { class: danger ? "danger" : "primary", onclick: agree }, yes);
  const { close, closed } = dialog(title, question, h("div", { class: "row end" }, back, forward));
  const timer = lapses && setTimeout(() => {
    question.replaceChildren(h("p", { class: "warn", role: "alert" }, lapses.words));
    back.focus();
    forward.remove();
  }, lapses.after);
  await closed;
  clearTimeout(timer);
  return agreed;
}
