// @ts-check
// Pages describe themselves anew at each update. This changes the document only where it differs from the description,
// so that focus, a selection, scrolling and a click in progress survive.

/** @type {WeakSet<Node>} Those that somebody holds on to. They are placed as they are, and never rewritten. */
const kept = new WeakSet();
/** @type {WeakSet<Node> | undefined} Those made since the script last waited. Any older one is taken to be held. */
let young;
/** @type {Map<Node, Node>} Each stands in a description for a kept node, which stays where it is meanwhile. */
const standIns = new Map();
/** @type {WeakMap<EventTarget, Map<string, (event: Event) => unknown>>} */
const handlers = new WeakMap();

/**
 * Marks a node as one that its maker holds on to.
 * @template {Node} N
 * @param {N} node
 */
export function keep(node) {
  kept.add(node);
  return node;
}

function youngOnes() {
  if (!young) {
    queueMicrotask(() => {
      young = undefined;
      settle();
    });
  }
  return (young ??= new WeakSet());
}

/**
 * @template {Node} N
 * @param {N} node
 */
export function born(node) {
  youngOnes().add(node);
  return node;
}

/**
 * Returns what to put in a description for a node.
 * @param {Node} node
 */
export function place(node) {
  if (!youngOnes().has(node) || node.parentNode) keep(node);
  if (!node.parentNode) return node;
  const standIn = document.createComment("");
  standIns.set(standIn, node);
  return standIn;
}

/** @param {Node} [within] */
function settle(within) {
  for (const [standIn, node] of standIns) {
    if (within && !within.contains(standIn)) continue;
    standIns.delete(standIn);
    standIn.parentNode?.replaceChild(node, standIn);
  }
}

/** @param {Event} event */
function dispatch(event) {
  if (event.currentTarget) handlers.get(event.currentTarget)?.get(event.type)?.(event);
}

/**
 * @param {EventTarget} element
 * @param {string} type
 * @param {(event: Event) => unknown} handler
 */
export function listen(element, type, handler) {
  handlers.set(element, (handlers.get(element) ?? new Map()).set(type, handler));
  element.addEventListener(type, dispatch);
}

/**
 * Nodes of one identity may be rewritten into each other. A button without a key is known by its words, so that it does
 * not turn into another under the finger.
 * @param {Node} node
 */
function identity(node) {
  const key = node instanceof Element ? node.getAttribute("data-key") : null;
  return `${node.nodeName} ${key ?? (node instanceof HTMLButtonElement ? node.textContent : "")}`;
}

/**
 * @param {Node} old
 * @param {Node} wanted
 */
function rewrite(old, wanted) {
  if (!(old instanceof HTMLElement || old instanceof SVGElement) || !(wanted instanceof HTMLElement || wanted instanceof SVGElement)) {
    if (old.nodeValue !== wanted.nodeValue) old.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    if (value === old.getAttribute(name) || name === "open") continue; // Whether details are open is the reader's choice.
    if (name === "style") old.style.cssText = wanted.style.cssText; // The content policy forbids the attribute.
    else if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  handlers.delete(old);
  for (const [type, handler] of handlers.get(wanted) ?? []) listen(old, type, handler);
  arrange(old, [...wanted.childNodes]);
}

/**
 * @param {Element} parent
 * @param {Node[]} wanted
 */
function arrange(parent, wanted) {
  const spare = Map.groupBy([...parent.childNodes].filter((node) => !kept.has(node)), identity);
  const children = new Set(wanted.map((node) => {
    const meant = standIns.get(node) ?? node;
    standIns.delete(node);
    const old = kept.has(meant) ? undefined : spare.get(identity(meant))?.shift();
    if (old) rewrite(old, meant);
    return old ?? meant;
  }));
  for (const node of [...parent.childNodes]) if (!children.has(node)) node.remove();
  let next = parent.firstChild;
  for (const node of children) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/**
 * @param {Element} element
 * @param {Node[]} wanted
 */
export function patch(element, wanted) {
  const focused = document.activeElement;
  arrange(keep(element), wanted);
  settle(element);
  if (focused instanceof HTMLElement && focused !== document.activeElement && focused.isConnected) focused.focus({ preventScroll: true });
}
