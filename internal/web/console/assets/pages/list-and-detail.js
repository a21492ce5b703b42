// @ts-check
// A page with a list of a member's clients, and one of them at the address MEMBER/CLIENT.
import { h } from "../kit/dom.js";

/** @typedef {{element: HTMLElement, update: () => unknown}} Part */

/**
 * The list stays behind a client, so that its search and its page are there on coming back.
 * @param {Part} list
 * @param {(member: string, client: string) => Promise<Part>} detail
 * @param {string} first the address that it opens at
 * @returns {import("../kit/page.js").View}
 */
export function listAndDetail(list, detail, first) {
  const holder = h("div");
  /** @type {Promise<Part> | undefined} */
  let one;
  /** @param {string} address */
  function go(address) {
    const [member, ...client] = address.split("/");
    one = client.length ? detail(member, client.join("/")) : undefined;
    list.element.hidden = Boolean(one);
    holder.replaceChildren();
  }
  async function update() {
    const [asked, opened] = [one, await one];
    if (!opened) return list.update();
    await opened.update();
    if (asked === one && !holder.hasChildNodes()) holder.append(opened.element);
  }
  go(first);
  return { element: h("div", null, list.element, holder), go, update };
}
