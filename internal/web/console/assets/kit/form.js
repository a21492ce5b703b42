// @ts-check
// Forms and buttons that do their work once at a time, and say what went wrong where it went wrong.
import { h, keep, show } from "./dom.js";
import { explain, toast } from "./notify.js";

/**
 * @typedef {import("./dom.js").Child} Child
 * @typedef {import("./fields.js").Field} Field
 *
 * @typedef {object} Action
 * @property {Child} label
 * @property {string} [style]
 * @property {(values: Record<string, string>) => unknown} run returns false to leave the fields as they are
 */

/** @type {WeakSet<Element>} */
const busy = new WeakSet();

/**
 * Runs some work unless the element is at it already. It is not disabled meanwhile, since that would take its focus.
 * @param {Element} element
 * @param {() => unknown} work
 */
async function once(element, work) {
  if (busy.has(element)) return;
  busy.add(element);
  element.classList.add("busy");
  try {
    await work();
  } finally {
    busy.delete(element);
    element.classList.remove("busy");
  }
}

/**
 * Returns a handler of clicks that ignores a double click's second half, and shows what the work throws.
 * @param {() => unknown} work
 */
export const guarded = (work) => (/** @type {MouseEvent & {currentTarget: Element}} */ event) => {
  event.preventDefault();
  if (event.detail < 2) once(event.currentTarget, work).catch((error) => toast("bad", explain(error)));
};

/**
 * Returns a button.
 * @param {Child} words
 * @param {() => unknown} work
 * @param {{style?: string, key?: string | number, label?: string, disabled?: boolean}} [options] label is for screen readers
 */
export const action = (words, work, { style, key, label, disabled } = {}) =>
  h("button", { type: "button", class: style, key, "aria-label": label, disabled, onclick: guarded(work) }, words);

/**
 * Returns the values of the fields that can be seen. If any is wrong, it shows why, moves the focus there, and returns nothing.
 * @param {Field[]} fields
 */
export function readAll(fields) {
  /** @type {Record<string, string>} */
  const values = {};
  const wrong = fields.filter((field) => {
    field.error();
    try {
      if (!field.element.closest("[hidden]")) values[field.name] = field.read();
      return false;
    } catch (error) {
      field.error(explain(error));
      return true;
    }
  });
  wrong[0]?.input.focus();
  return wrong.length ? undefined : values;
}

/**
 * @param {object} spec
 * @param {string} [spec.label] for screen readers
 * @param {(Field | Node | false | undefined)[]} spec.fields
 * @param {Action[]} spec.actions of which Enter does the first
 * @param {boolean} [spec.stacked] one field under another
 * @param {boolean} [spec.keeps] its values once it is done
 */
export function form({ label, fields: parts, actions, stacked, keeps }) {
  const fields = parts.flatMap((part) => (!part || part instanceof Node ? [] : [part]));
  const fault = h("div", { class: "error", role: "alert" });
  /** @param {MouseEvent} event */
  const onclick = (event) => event.detail > 1 && event.preventDefault();
  const buttons = actions.map((a) => h("button", { class: a.style, onclick }, a.label));

  /** @param {Action} chosen */
  async function submit(chosen) {
    show(fault);
    const values = readAll(fields);
    try {
      if (values && (await chosen.run(values)) !== false && !keeps) fields.forEach((field) => field.reset());
    } catch (error) {
      const name = error instanceof Error && "field" in error && error.field;
      const field = fields.find((f) => f.name === name && !f.element.closest("[hidden]"));
      if (!element.isConnected) toast("bad", explain(error));
      else if (field) field.error(explain(error));
      else show(fault, explain(error));
      field?.input.focus();
    }
  }

  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    once(element, () => submit(actions[buttons.findIndex((b) => b === event.submitter)] ?? actions[0]));
  }
  const element = h("form", { class: stacked ? "form stacked" : "form", "aria-label": label, novalidate: true, onsubmit },
    parts.map((part) => (!part || part instanceof Node ? part : part.element)), h("div", { class: "row actions" }, buttons), fault);
  return keep(element);
}
