// Elements are only ever built here, and whatever is not an element becomes a text node.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...nodes(children));
  return element;
}

const nodes = (children) => children.flat(Infinity).filter((c) => c !== false && c != null && c !== "");

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const $ = (id) => document.getElementById(id);

// show leaves an element alone if nothing has changed, so that a click or a selection in it survives.
export function show(element, ...children) {
  const next = h("div", null, children);
  const same = next.childNodes.length === element.childNodes.length &&
    [...next.childNodes].every((node, i) => node.isEqualNode(element.childNodes[i]));
  if (!same) element.replaceChildren(...next.childNodes);
}

export const card = (title, ...children) => h("section", { class: "card" }, title && h("h2", null, title), children);

export const text = (style, ...children) => h("span", { class: style }, children);

export const tag = (style, word) => text(`tag ${style}`, word);

export const empty = (words) => h("p", { class: "empty" }, words);

// table takes headings, of which those that start with ">" are of figures.
export function table(headings, rows, otherwise) {
  if (!rows.length) return empty(otherwise);
  const style = (i) => ({ class: headings[i].startsWith(">") && "figure" });
  return h("table", null,
    h("thead", null, h("tr", null, headings.map((name, i) => h("th", style(i), name.replace(/^>/, ""))))),
    h("tbody", null, rows.map((row) => h("tr", null, row.map((cell, i) => h("td", style(i), cell))))));
}

export const facts = (pairs) =>
  h("dl", { class: "facts" }, pairs.map(([name, value]) => h("div", null, h("dt", null, name), h("dd", null, value))));

export function toast(style, message) {
  const element = h("div", { class: style, onclick: () => element.remove() }, message);
  $("toasts").replaceChildren(element);
  setTimeout(() => element.remove(), style === "good" ? 6000 : 30000);
}

export function confirm(title, consequence) {
  const dialog = $("confirm");
  show($("confirm-title"), title);
  show($("confirm-text"), consequence);
  dialog.showModal();
  // The answer is taken at the click. The event "close" comes later, when the next question may be open already.
  return new Promise((resolve) => {
    dialog.onsubmit = (event) => resolve(event.submitter.value === "yes");
    dialog.onclose = () => dialog.open || resolve(false);
  });
}
