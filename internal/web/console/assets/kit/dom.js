// @ts-check
// Elements are only ever built here, and whatever is not an element becomes a text node.
import { born, listen, patch, place } from "./patch.js";

export { keep } from "./patch.js";

/**
 * @typedef {Node | string | number | bigint | false | null | undefined} Leaf
 * @typedef {Leaf | Children} Child
 * @typedef {{readonly [index: number]: Child, length: number}} Children
 * @typedef {(event: any) => unknown} Handler
 * @typedef {Record<string, string | number | boolean | null | undefined | Handler>} Attributes
 */

// To leave one of these out says something else than "false" does.
const twoSided = new Set(["aria-checked", "aria-expanded", "aria-pressed", "aria-selected"]);

/**
 * @param {Child} child
 * @returns {Node[]}
 */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child === false || child == null || child === "") return [];
  return [child instanceof Node ? place(child) : document.createTextNode(String(child))];
}

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Attributes | null | undefined} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (value == null || (value === false && !twoSided.has(name))) continue;
    if (typeof value === "function") listen(element, name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, String(value));
    else element.setAttribute(name === "key" ? "data-key" : name, String(value));
  }
  for (const node of nodes(children)) element.append(node);
  return born(element);
}

/**
 * Builds an element. An attribute "on…" is a handler, "--…" a CSS variable, and "key" tells it from its siblings.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes | null} [attributes]
 * @param {Child[]} children
 */
export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes | null} [attributes]
 * @param {Child[]} children
 */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export function $(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Makes an element hold these children, changing only what differs.
 * @param {Element} element
 * @param {Child[]} children
 */
export const show = (element, ...children) => patch(element, nodes(children));

/** @type {(title: Child, ...children: Child[]) => HTMLElement} */
export const card = (title, ...children) => h("section", { class: "card" }, title && h("h2", null, title), children);

/** @type {(style: string | false | null | undefined, ...children: Child[]) => HTMLElement} */
export const text = (style, ...children) => h("span", { class: style }, children);

/** @type {(style: string, word: Child) => HTMLElement} */
export const tag = (style, word) => text(`tag ${style}`, word);

/** @param {Child} words */
export const empty = (words) => h("p", { class: "empty" }, words);

/** @param {(Child[] | false | null | undefined)[]} pairs each a name and its value */
export const facts = (pairs) =>
  h("dl", { class: "facts" }, pairs.map((pair) => pair && h("div", null, h("dt", null, pair[0]), h("dd", null, pair[1]))));

let ids = 0;

/** Returns an id that no other element has. */
export const newID = () => `id-${++ids}`;

/**
 * Loads a style sheet.
 * @param {string} path from the console's root
 * @returns {Promise<unknown>}
 */
export const styles = (path) => new Promise((onload, onerror) => {
  document.head.append(h("link", { rel: "stylesheet", href: new URL(`../${path}`, import.meta.url).href, onload, onerror }));
});
