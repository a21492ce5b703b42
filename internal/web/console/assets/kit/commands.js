// @ts-check
// Giving a command: its dry run, a question in words, one key, and the outcome in words.
import { t } from "../words/commands.js";
import { Failure, Refused, accepted, ask, change, commandLine } from "./api.js";
import { declaration, fieldsOf } from "./command-fields.js";
import { cautionText, closesOut, consequences, foresight } from "./consequences.js";
import { h, styles } from "./dom.js";
import { action, form } from "./form.js";
import { confirm, dialog, toast } from "./notify.js";
import { continued, describe, stopped, verbLabel } from "./sentences.js";

export { commandLine as lineOf };

await styles("kit/commands.css");

/**
 * @typedef {import("./dom.js").Child} Child
 * @typedef {import("./api.js").Outcome} Outcome
 * @typedef {Record<string, string>} Values
 *
 * @typedef {object} Request
 * @property {string} [line] of a day script; or else
 * @property {string} [path] of a route that has a dry run
 * @property {string} [method]
 * @property {unknown} [body]
 * @property {import("./api.js").Query} [query]
 * @property {string} [sentence] what it does; a line has its own
 * @property {string} [action] the label of the button that agrees
 * @property {Child} [details]
 * @property {boolean} [danger]
 * @property {boolean} [confirm] false asks only if there is a caution
 * @property {() => void} [sending] is called once the reader has agreed
 */

/** These change nothing that a person would want to be asked about. */
const harmless = ["balance", "risk", "note"];

/**
 * Returns the outcome, or null if the reader went back. It throws a refusal or bad input, with the field at fault.
 * @param {Request} request
 * @returns {Promise<Outcome | null>}
 */
export async function perform({ line, path = "commands", body = line && { line }, method = "POST", query, ...asked }) {
  /** @type {Outcome} */
  const tried = await ask(`dry-run/${path}`, body, query, method);
  const [first] = tried.events ?? [];
  if (first?.event === "rejected") throw new Refused({ reason: first.reason, text: first.text, field: tried.field });

  const { about, cautions = [] } = tried;
  const sentence = asked.sentence?.replace(/[.։?]$/, "") ?? (about ? describe(about).sentence : t("Make this change"));
  if (cautions.length || (asked.confirm ?? !harmless.includes(about?.verb))) {
    const yes = tried.would_wait ? t("Ask for approval") : asked.action ?? (about && verbLabel(about.verb, about.values));
    const danger = asked.danger || cautions.some((/** @type {{kind: string}} */ c) => c.kind !== "irreversible");
    if (!(await confirm({ title: stopped(sentence), body: [asked.details, foresight(tried)], yes, danger }))) return null;
  }
  asked.sending?.();
  /** @type {Outcome} */
  const outcome = accepted(await change(path, body, { method, query }));
  tell(continued(sentence), outcome, cautions.filter(closesOut));
  return outcome;
}

/**
 * @param {string} what
 * @param {Outcome} outcome
 * @param {import("./consequences.js").Caution[]} closeOuts that the dry run foresaw; most follow the outcome's own events
 */
function tell(what, outcome, closeOuts) {
  const id = outcome.approval;
  if (id) return toast("warn", t.rich("Not done yet: {what}. It waits as {id} for a second operator.", { what, id: h("a", { href: `#approvals/${id}` }, id) }));
  const grave = closeOuts.length > 0 || outcome.checks?.length > 0 || outcome.events?.some((e) => /^(close-out|discrepancy)/.test(e.event));
  const lines = [...closeOuts.slice(0, 2).map(cautionText), ...consequences(outcome).slice(0, 4), ...outcome.checks?.slice(0, 2) ?? []];
  toast(grave ? "warn" : "good", t("Done: {what}.", { what }), lines.map((line) => h("div", { class: "dim" }, line)));
}

/**
 * @typedef {object} Options
 * @property {Values} [fixed] keys that get no field
 * @property {Values} [initial]
 * @property {Values} [present] what the fields hold now: only those that are changed are sent
 * @property {(outcome: Outcome, values: Values) => unknown} [done]
 */

/**
 * A command keeps whatever it does not name. So a value, or a currency's entry, that is wiped from its field would stay.
 * @param {Values} present
 * @param {Values} typed
 */
function refuseRemovals(present, typed) {
  for (const [field, was] of Object.entries(present)) {
    const is = typed[field]?.toUpperCase();
    const entries = was.split(",").filter((entry) => /^[A-Z]{3}:/.test(entry));
    const gone = is === "" ? was : entries.find((entry) => is?.includes(entry.slice(0, 4)) === false);
    if (gone) throw new Failure(400, t("{value} can be changed, but not removed.", { value: gone }), field);
  }
}

/**
 * Returns a form for a verb, or for the keys that several share. It is null if the login may give none of them.
 * @param {string | string[]} names
 * @param {Options} [options]
 */
export async function commandForm(names, { fixed = {}, initial, present, done } = {}) {
  const verbs = (await Promise.all([names].flat().map(declaration))).filter((verb) => !!verb);
  if (!verbs.length) return null;
  const shared = verbs[0].keys.filter((key) => !fixed[key.name] && verbs.every((v) => v.keys.some(({ name }) => name === key.name)));
  /** @type {(verb: import("./command-fields.js").Verb, more?: Values) => import("./form.js").Action} */
  const giving = (verb, more) => ({
    label: verbLabel(verb.verb, { ...fixed, ...more }) ?? verb.console?.label ?? verb.does,
    style: verbs.length === 1 && !more ? "primary" : undefined,
    async run(typed) {
      refuseRemovals(present ?? {}, typed);
      const own = Object.entries(fixed).filter(([key]) => verb.keys.some(({ name }) => name === key));
      const changed = Object.entries(typed).filter(([key, value]) => value !== present?.[key]);
      const values = { ...Object.fromEntries([...own, ...changed]), ...more };
      const outcome = await perform({ line: commandLine(verb.verb, values), details: !verbLabel(verb.verb) && h("p", { lang: "en" }, verb.consequence ?? verb.does) });
      if (outcome) await done?.(outcome, values);
      return Boolean(outcome);
    },
  });
  // A switch is two buttons.
  const positions = verbs.length === 1 && shared.length === 1 && verbLabel(verbs[0].verb) && shared[0].name === "switch" && shared[0].choices;
  const fields = positions ? [] : await fieldsOf(verbs[0].verb, shared, { ...present, ...initial }, fixed);
  const actions = positions ? positions.map((position) => giving(verbs[0], { switch: position })) : verbs.map((verb) => giving(verb));
  const element = form({ label: verbLabel(verbs[0].verb), fields, actions });
  element.classList.add("command");
  return element;
}

/**
 * Returns a button that gives a command. If a key must still be filled in, or asks is set, it opens the form first.
 * @param {string} verb
 * @param {Values} [fixed]
 * @param {Options & {label?: string, style?: string, asks?: boolean}} [options]
 */
export function commandButton(verb, fixed = {}, { label = verbLabel(verb, fixed) ?? verb, style, asks, ...options } = {}) {
  return action(label, async () => {
    const keys = (await declaration(verb))?.keys ?? [];
    if (!asks && !keys.some((key) => key.required && !fixed[key.name])) {
      const outcome = await perform({ line: commandLine(verb, fixed) });
      return outcome && options.done?.(outcome, fixed);
    }
    const content = await commandForm(verb, {
      ...options, fixed,
      done(outcome, values) {
        close();
        return options.done?.(outcome, values);
      },
    });
    const { close } = dialog([label, ...Object.values(fixed)].join(" · "), content);
  }, { style, key: commandLine(verb, fixed) });
}
