// @ts-check
// The cards that commands declare for a page.
import { declarations } from "./kit/command-fields.js";
import { commandForm } from "./kit/commands.js";
import { card } from "./kit/dom.js";
import { t } from "./words/commands.js";

/**
 * Returns a card for each group of the commands that the login may give on a page.
 * @param {string} page
 * @param {import("./kit/commands.js").Options & {except?: string[]}} [options] except has verbs that the page offers in another way
 */
export async function cards(page, { except = [], ...options } = {}) {
  const verbs = (await declarations()).filter((v) => v.console?.page === page && !except.includes(v.verb));
  return Promise.all([...Map.groupBy(verbs, (v) => v.console?.card ?? "")].map(async ([title, group]) =>
    card(t(title), await commandForm(group.map((v) => v.verb), options))));
}
