// @ts-check
// Tabs, as WAI-ARIA has them: one stop for the Tab key, and arrows between them.
import { h, keep, newID, show } from "./dom.js";

/** @typedef {import("./dom.js").Child} Child */

/**
 * @param {object} spec
 * @param {string} spec.label
 * @param {{key: string, title: Child, element: Child}[]} spec.tabs
 * @param {string} [spec.chosen] at first
 * @param {(key: string) => unknown} [spec.changed] is called when the reader chooses another
 */
export function tabs({ label, tabs: given, chosen: first, changed }) {
  let chosen = given[0].key;
  const all = given.map(({ key, title, element }, i) => {
    const id = newID();
    const panel = h("div", { id: `${id}-panel`, role: "tabpanel", "aria-labelledby": id }, element);
    const button = h("button", {
      id, type: "button", role: "tab", "aria-controls": panel.id, onclick: () => turnTo(i), onkeydown: (event) => press(event, i),
    }, title);
    return { key, button, panel };
  });

  /** @param {string | undefined} key */
  function choose(key) {
    chosen = all.find((tab) => tab.key === key)?.key ?? chosen;
    for (const tab of all) {
      tab.panel.hidden = tab.key !== chosen;
      Object.assign(tab.button, { ariaSelected: String(tab.key === chosen), tabIndex: tab.key === chosen ? 0 : -1 });
    }
  }

  /** @param {number} i */
  function turnTo(i) {
    all[i].button.focus();
    if (all[i].key === chosen) return;
    choose(all[i].key);
    changed?.(chosen);
  }

  /** @type {(event: KeyboardEvent, i: number) => void} */
  function press(event, i) {
    const to = { ArrowLeft: i + all.length - 1, ArrowRight: i + 1, Home: 0, End: all.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    turnTo(to % all.length);
  }

  choose(first);
  return {
    element: keep(h("div", { class: "tabs" }, h("div", { role: "tablist", "aria-label": label }, all.map((tab) => tab.button)), all.map((tab) => tab.panel))),
    chosen: () => chosen,
    choose,
    /** @type {(key: string, title: Child) => void} */
    retitle: (key, title) => all.filter((tab) => tab.key === key).forEach((tab) => show(tab.button, title)),
  };
}
