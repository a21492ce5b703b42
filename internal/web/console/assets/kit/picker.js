// @ts-check
// A field in which one types to find one of many: a combobox, as WAI-ARIA has it.
import { t } from "../words/kit.js";
import { h, newID, show, text } from "./dom.js";
import { labelled, pair, verbatim } from "./fields.js";
import { explain } from "./notify.js";

/** @typedef {import("./fields.js").Option} Option */

const mostShown = 10;

/**
 * With options, the value must be one of them, unless it is free. With a search, the exchange is left to check it.
 * @param {import("./fields.js").Spec & {options?: Option[], search?: (q: string) => Promise<Option[]>, free?: boolean}} spec
 */
export function picker(spec) {
  let options = (spec.options ?? []).map(pair);
  /** @type {string[][]} */
  let found = [];
  let [active, turn] = [-1, 0];
  const list = h("div", { id: newID(), class: "options", role: "listbox", popover: "manual", "aria-label": t("Matches") });
  const input = h("input", {
    ...verbatim, role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": false,
    placeholder: t("Type to find"), ...spec.attributes,
    oninput: (event) => event.isTrusted && find(), onclick: find, onblur: () => offerThese([]), onkeydown: press,
  });

  /** @param {string[][]} these */
  function offerThese(these, chosen = -1) {
    [found, active] = [these.slice(0, mostShown), chosen];
    turn++;
    show(list, found.map(([value, wording], i) => h("div", {
      id: `${list.id}-${i}`, role: "option", "aria-selected": i === active,
      onmousedown: (event) => event.preventDefault(), onclick: () => pick(value),
    }, !wording.startsWith(value) && `${value} `, text(!wording.startsWith(value) && "dim", wording))));
    input.ariaExpanded = String(found.length > 0);
    if (active < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", `${list.id}-${active}`);
    if (list.isConnected) list.togglePopover(found.length > 0);
    if (found.length) follow();
    else removeEventListener("scroll", follow, true);
  }

  // The list lies above everything, so that no dialog or panel cuts it off. So it is put in its place by hand.
  function follow() {
    const box = input.getBoundingClientRect();
    const below = box.bottom + list.offsetHeight <= innerHeight || box.top < list.offsetHeight;
    list.style.minWidth = `${box.width}px`;
    list.style.top = `${below ? box.bottom : box.top - list.offsetHeight}px`;
    list.style.left = `${Math.max(0, Math.min(box.left, innerWidth - list.offsetWidth))}px`;
    addEventListener("scroll", follow, true);
  }

  async function find() {
    const [typed, mine] = [input.value.trim(), ++turn];
    const q = typed.toLowerCase();
    /** @param {string[]} option */
    const rank = ([value]) => Number(value.toLowerCase() !== q) + Number(!value.toLowerCase().startsWith(q));
    try {
      const these = spec.search ? (await spec.search(typed)).map(pair)
        : options.filter((option) => option.join(" ").toLowerCase().includes(q)).sort((a, b) => rank(a) - rank(b));
      if (mine === turn) offerThese(these);
    } catch (failure) {
      if (mine === turn) made.error(explain(failure));
    }
  }

  /** @param {string} value */
  function pick(value) {
    input.value = value;
    offerThese([]);
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
  }

  /** @param {KeyboardEvent} event */
  function press(event) {
    if (event.key === "ArrowDown" && !found.length) find();
    else if (!found.length) return;
    else if (event.key === "ArrowDown") offerThese(found, (active + 1) % found.length);
    else if (event.key === "ArrowUp") offerThese(found, (active > 0 ? active : found.length) - 1);
    else if (event.key === "Escape") offerThese([]);
    else if (event.key === "Enter" && active >= 0) pick(found[active][0]);
    else return void (event.key === "Enter" && offerThese([]));
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {string} typed */
  function parse(typed) {
    const value = typed.trim();
    if (!value || spec.free || spec.search || options.some(([known]) => known === value)) return value;
    const alike = options.filter(([known]) => known.toLowerCase() === value.toLowerCase());
    if (alike.length !== 1) throw new Error(t("Choose one from the list."));
    return alike[0][0];
  }

  const made = labelled(spec, input, { parse, beside: list });
  return { ...made, offer: (/** @type {Option[]} */ these) => void (options = these.map(pair)) };
}
