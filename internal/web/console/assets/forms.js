import { command } from "./api.js";
import { h } from "./dom.js";

export const field = (label, name, attributes) => h("label", null, label, h("input", { name, autocomplete: "off", ...attributes }));

export const required = (label, name, attributes) => field(label, name, { required: "", ...attributes });

// choice takes values, or pairs of a value and its wording.
export const choice = (label, name, options) => h("label", null, label,
  h("select", { name }, options.map((o) => (Array.isArray(o) ? h("option", { value: o[0] }, o[1]) : h("option", null, o)))));

// form gives a script's line from its fields. Each action is a button's wording and its verb.
export function form(fields, ...actions) {
  const element = h("form", { class: "row" }, fields,
    h("div", { class: "row" }, actions.map(([label], i) => h("button", { value: i }, label))));
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [, verb] = actions[event.submitter.value];
    const values = Object.fromEntries([...new FormData(element)].map(([key, value]) => [key, value.trim()]));
    event.submitter.disabled = true;
    if (await command(verb, values)) {
      for (const input of element.querySelectorAll("input")) input.value = input.defaultValue;
    }
    event.submitter.disabled = false;
  });
  return element;
}

// button gives one line. The line is also an attribute, so that a button for another is not taken to be the same.
export const button = (label, verb, values, consequence, style) =>
  h("button", { class: style, "data-line": JSON.stringify([verb, values]), onclick: () => command(verb, values, consequence) }, label);
