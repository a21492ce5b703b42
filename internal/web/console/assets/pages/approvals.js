// @ts-check
// The requests that wait for a second operator, and the review of one.
import { Failure, get } from "../kit/api.js";
import { commandButton, perform } from "../kit/commands.js";
import { foresight } from "../kit/consequences.js";
import { card, empty, facts, h, show, styles, text } from "../kit/dom.js";
import { field } from "../kit/fields.js";
import { action, form } from "../kit/form.js";
import { dateTime } from "../kit/format.js";
import { continued, describe, stopped } from "../kit/sentences.js";
import { table } from "../kit/table.js";
import { english, refusal } from "../kit/terms.js";
import { t } from "../words/operator.js";
import { passwordsFor, setting } from "./passwords.js";

await styles("pages/operator.css");

/**
 * @typedef {{approval: string, asked_by: string, what: string, asked: string, lapses: string, about?: import("../kit/sentences.js").Subject}} Request
 * @typedef {Request & {steps?: string[], account?: string, logins?: string[], traders?: string[], outcome: import("../kit/api.js").Outcome}} Review
 */

/** @param {Request} request */
const what = (request) => (request.about ? describe(request.about).sentence : request.what);

/** @param {import("../kit/page.js").Login} login */
function waiting({ role }) {
  const head = h("div", { class: "row between" });
  const list = table({
    label: t("Requests that wait"), key: (/** @type {Request} */ r) => r.approval, none: t("Nothing waits."),
    columns: [
      { key: "approval", title: t("Request"), cell: (r) => h("a", { href: `#approvals/${r.approval}` }, r.approval) },
      { key: "what", title: t("What"), wrap: true, value: what },
      { key: "asked_by", title: t("Asked by") },
      { key: "asked", title: t("Time"), cell: (r) => dateTime(r.asked) },
    ],
  });
  return {
    element: h("div", { class: "stack" }, card("", head), card(t("Requests that wait"), list.element)),
    async update() {
      const all = await get("approvals");
      show(head, text("lead", all.on ? t("Changes to money and access wait for a second operator.") : t("One operator is enough for every change.")),
        role === "operator" && commandButton("approvals", { switch: all.on ? "off" : "on" }));
      list.set(all.waiting);
    },
  };
}

/**
 * @param {Review} r
 * @param {boolean} own
 */
function decisions(r, own) {
  const [path, id] = [`approvals/${r.approval}`, r.approval];
  const leave = (/** @type {unknown} */ outcome) => outcome && location.assign("#approvals");
  async function approve() {
    const passwords = passwordsFor([...r.logins ?? [], ...r.traders ?? []]);
    const sentence = t("Approve {id}: {what}", { id, what: continued(what(r)) });
    leave(await setting(passwords, perform({ path: `${path}/approve`, body: { passwords }, sentence, action: t("Approve") })));
  }
  const label = own ? t("Withdraw it") : t("Decline");
  const sentence = own ? t("Withdraw the request {id}", { id }) : t("Decline the request {id}", { id });
  return h("div", { class: "row between" },
    own ? text("dim", t("You asked for this, so another operator must approve it.")) : action(t("Approve"), approve, { style: "primary" }),
    form({
      fields: [field({ name: "reason", label: t("Reason") })], keeps: true,
      actions: [{ label, style: "danger", run: async (body) => leave(await perform({ path: `${path}/decline`, body, sentence, action: label })) }],
    }));
}

/**
 * @param {Review} r
 * @param {import("../kit/page.js").Login} login
 */
function review(r, login) {
  const [first] = r.outcome.events ?? [];
  const names = [...r.logins ?? [], ...r.traders ?? []].join(", ");
  const steps = table({ label: t("Its lines"), key: (step) => step.n, size: 10, columns: [{ key: "n", title: "№", figure: true }, { key: "line", title: t("Line") }] });
  steps.set(r.steps?.map((line, i) => ({ n: i + 1, line })));
  return [
    card("", h("h2", { class: "lead" }, r.about ? stopped(what(r)) : english(r.what)),
      facts([[t("Request"), r.approval], [t("Asked by"), r.asked_by], [t("Time"), dateTime(r.asked)], [t("Lapses"), dateTime(r.lapses)]]),
      r.account && h("p", null, english(r.account)),
      first?.event === "rejected" && h("p", { class: "bad" }, refusal({ reason: first.reason, text: first.text })),
      foresight({ ...r.outcome, would_wait: false }),
      names && h("p", null, t("Whoever approves gets the new password of {names}, to hand over.", { names })),
      login.role === "operator" && decisions(r, r.asked_by === login.name)),
    r.steps && card(t("Its lines"), steps.element),
  ];
}

/** @type {import("../kit/page.js").Page} */
export default {
  every: 2000,
  async open({ login }, id) {
    if (!id) return waiting(login);
    // A review is a dry run, so it is not repeated. Approving asks for another.
    const content = await get(`approvals/${encodeURIComponent(id)}`).then((r) => review(r, login), (failure) => {
      if (!(failure instanceof Failure) || failure.status !== 409) throw failure;
      return card("", empty(t("{id} no longer waits: it has been decided, or has lapsed.", { id })));
    });
    return { element: h("div", { class: "stack" }, h("div", null, h("a", { href: "#approvals" }, t("All requests"))), content) };
  },
};
