// @ts-check
// The fields of a form. Each has a label, and a place beside it for its error.
import { t } from "../words/kit.js";
import { h, keep, newID, show } from "./dom.js";
import { readFigure } from "./figures.js";
import { grouped } from "./format.js";

/**
 * @typedef {import("./dom.js").Child} Child
 * @typedef {string | string[]} Option a value, or a value and its wording
 *
 * @typedef {object} Spec
 * @property {string} name
 * @property {Child} label
 * @property {boolean} [required]
 * @property {Child} [hint]
 * @property {string} [value] at first, and after the form is cleared
 * @property {import("./dom.js").Attributes} [attributes] of the input
 * @property {(value: string) => string | false | undefined} [check] says what is wrong with a value that is not empty
 * @property {() => unknown} [changed]
 */

/**
 * @template {HTMLElement} [I=HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement]
 * @typedef {object} Field
 * @property {HTMLElement} element
 * @property {I} input
 * @property {string} name
 * @property {() => string} read returns the value, or throws an error that says what is wrong with it
 * @property {(value: string) => void} set
 * @property {() => void} reset
 * @property {(message?: Child) => void} error shows an error, or with none takes it away
 */

/**
 * Makes a field of an input.
 * @template {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} I
 * @param {Spec} spec
 * @param {I} input
 * @param {{parse?: (typed: string) => string, write?: (value: string) => void, beside?: Child}} [how]
 * @returns {Field<I>}
 */
export function labelled(spec, input, { parse = (typed) => typed.trim(), write = (value) => (input.value = value), beside } = {}) {
  const id = newID();
  const fault = h("div", { id: `${id}-error`, class: "error" });
  Object.assign(input, { id, name: spec.name });
  input.required ||= Boolean(spec.required);
  input.setAttribute("aria-describedby", spec.hint ? `${fault.id} ${id}-hint` : fault.id);
  /** @param {Child} [message] */
  function error(message) {
    show(fault, message);
    input.ariaInvalid = message ? "true" : null;
  }
  function read() {
    if (input.validity.badInput) throw new Error(t("This is not complete."));
    const value = parse(input.value);
    const wrong = value ? spec.check?.(value) : input.required && t("This is required.");
    if (wrong) throw new Error(wrong);
    return value;
  }
  /** @param {string} value */
  function set(value) {
    write(value);
    error();
  }
  input.addEventListener("input", () => {
    error();
    spec.changed?.();
  });
  if (spec.value) write(spec.value);
  const element = h("div", { class: `field ${input.type}` }, h("label", { for: id }, spec.label), input, beside, fault,
    spec.hint && h("div", { id: `${id}-hint`, class: "hint" }, spec.hint));
  return { element: keep(element), input, name: spec.name, read, set, error, reset: () => set(spec.value ?? "") };
}

/** What a browser would otherwise do to an id or a figure. */
export const verbatim = { autocomplete: "off", autocapitalize: "none", spellcheck: "false" };

/** @param {Spec & {type?: string}} spec */
export function field(spec) {
  const attributes = { ...verbatim, ...spec.attributes };
  // A text area has all that is asked of an input here, but for files.
  const input = /** @type {HTMLInputElement} */ (spec.type === "textarea" ? h("textarea", attributes) : h("input", { type: spec.type, ...attributes }));
  return labelled(spec, input, spec.type === "password" ? { parse: (typed) => typed } : {});
}

/**
 * Returns a field whose value is decimal text, and which shows and takes it as the reader's language writes it.
 * @param {Spec & {decimals?: number | (() => number | undefined), signed?: boolean}} spec
 */
export function figure(spec) {
  // A phone's keypad for decimals has no minus.
  const input = h("input", { ...verbatim, class: "figure", inputmode: !spec.signed && "decimal", ...spec.attributes });
  let given = { shown: "", value: "" }; // What the console wrote there itself is in no doubt.
  const decimals = () => (typeof spec.decimals === "function" ? spec.decimals() : spec.decimals);
  return labelled(spec, input, {
    parse: (typed) => (typed.trim() === given.shown ? given.value : typed.trim() && readFigure(typed, { decimals: decimals(), signed: spec.signed })),
    write(value) {
      given = { shown: value && grouped(value), value };
      input.value = given.shown;
    },
  });
}

/** @param {Option} option */
export const pair = (option) => (typeof option === "string" ? [option, option] : option);

/** @param {Spec & {options: Option[]}} spec */
export function choice(spec) {
  const input = h("select", spec.attributes);
  /**
   * Replaces the options. If the chosen one has gone, none is chosen: another must not take its place unseen.
   * @param {Option[]} options
   */
  function offer(options) {
    const chosen = input.selectedOptions[0]?.value;
    show(input, options.map(pair).map(([value, wording]) => h("option", { value, key: value }, wording)));
    if (chosen !== undefined) input.value = chosen;
    else if (hadOptions) input.selectedIndex = -1;
    hadOptions ||= options.length > 0;
  }
  let hadOptions = false;
  offer(spec.options);
  /** @param {string} value */
  function write(value) {
    input.value = value;
    if (!value && input.selectedIndex < 0) input.selectedIndex = 0;
  }
  return { ...labelled(spec, input, { write }), offer };
}

/**
 * Returns a field whose value is "true" or empty.
 * @param {Spec} spec
 */
export function checkbox(spec) {
  const input = h("input", { type: "checkbox", ...spec.attributes });
  return labelled(spec, input, { parse: () => (input.checked ? "true" : ""), write: (value) => (input.checked = value === "true") });
}
