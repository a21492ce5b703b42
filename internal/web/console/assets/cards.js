// @ts-check
// The forms for commands. They are built from the commands' own declarations, so a new one needs no script.
import { get } from "./api.js";
import { card } from "./dom.js";
import { choice, field, form } from "./forms.js";

/**
 * @typedef {object} Key
 * @property {string} name
 * @property {string} label
 * @property {string} hint
 * @property {boolean} required
 * @property {string[]} [choices]
 * @property {string} [list] which of the market's lists its value comes from
 *
 * @typedef {{page: string, card: string, label: string}} Button
 * @typedef {{verb: string, keys: Key[], console?: Button}} Verb
 * @typedef {Record<string, string[]>} Lists
 */

/**
 * @param {Key} key
 * @param {Lists} lists
 * @returns {HTMLElement}
 */
function input(key, lists) {
  const choices = key.choices ?? lists[key.list ?? ""];
  if (choices) return choice(key.label, key.name, key.required ? choices : [["", "as it is"], ...choices]);
  return field(key.label, key.name, { required: key.required && "", type: key.hint === "DATE" && "date" });
}

/**
 * Returns a card for each group of the commands that the login may give on a page.
 * @param {string} page
 * @param {Lists} lists
 * @returns {Promise<HTMLElement[]>}
 */
export async function cards(page, lists) {
  /** @type {Verb[]} */
  const verbs = await get("commands");
  const groups = Map.groupBy(verbs.filter((v) => v.console?.page === page), (v) => v.console?.card);
  return [...groups].map(([title, group]) => {
    const shared = group[0].keys.filter((key) => group.every((v) => v.keys.some(({ name }) => name === key.name)));
    return card(title, form(shared.map((key) => input(key, lists)), ...group.map((v) => [v.console?.label, v.verb])));
  });
}
