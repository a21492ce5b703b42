// @ts-check
// All that a dealer asks of the exchange. An order is previewed first, and one that looks like a slip is asked about.
import { Failure, Refused, accepted, ask } from "../kit/api.js";
import { h } from "../kit/dom.js";
import { answerOf } from "../kit/failure.js";
import { grouped, percent } from "../kit/format.js";
import { confirm, explain, toast } from "../kit/notify.js";
import { send } from "../kit/session.js";
import { t } from "../words/terminal.js";
import { newID, outbox } from "./outbox.js";
import { describe, headline } from "./sentences.js";

/**
 * @typedef {import("./types.js").Terms} Terms
 * @typedef {import("./types.js").Preview} Preview
 * @typedef {import("./types.js").Order} Order
 * @typedef {import("./outbox.js").Request} Request
 * @typedef {ReturnType<typeof dealing>} Dealing
 */

// The same order within this time is a bounce of the finger. A preview that takes longer would send an order late.
const [bounce, patience] = [700, 3000];

/** @type {(words: string, p: Preview) => Promise<boolean>} */
const meant = (words, p) => confirm({
  title: t("Is this what you mean?"), yes: t("Send it anyway"), danger: true,
  body: [h("p", null, h("strong", null, words)), p.slips?.map(({ kind, limit }) => h("p", { class: "warn" }, kind === "value"
    ? t("It is worth {value} AMD, and your limit is {limit} AMD.", { value: grouped(p.value), limit: grouped(limit) })
    : t("Its price is {through} worse than the market's {market}, and your limit is {limit}.",
      { through: percent(p.through), market: grouped(p.market), limit: percent(limit) })))],
});

/**
 * @param {object} desk
 * @param {string} desk.owner
 * @param {() => string | undefined} desk.date of the trading day
 * @param {() => Terms} desk.limits against slips
 * @param {(words: string, sent?: number) => void} desk.say
 * @param {(waiting: Request[]) => void} desk.waiting
 */
export function dealing(desk) {
  let last = { words: "", at: 0 };
  let panics = 0;
  /** @type {Set<string>} The words of the requests whose sender is still there to show a refusal. */
  const attended = new Set();
  const box = outbox(desk.owner, { changed: desk.waiting, settled });

  /** @type {(request: Request, outcome: import("../kit/api.js").Outcome) => void} */
  function settled({ path, body, words, recalled, first: sent }, { events }) {
    const [first] = events ?? [];
    if (first?.event === "rejected") {
      if (!attended.has(words)) toast("bad", words, "\n", explain(new Refused({ reason: first.reason, text: first.text })));
    } else if (path === "orders/cancel-all") {
      desk.say(t("Orders cancelled: {n}", { n: grouped(events?.filter((e) => e.event === "cancelled").length ?? 0) }));
    } else if (path !== "orders/cancel" && !events?.some((e) => e.event === "trade" || e.event === "cancelled")) {
      desk.say(t("Accepted: {request}", { request: words }), sent); // The stream tells of the others.
    }
    // It was on its way when everything was cancelled, and may have come second.
    if (recalled && first?.event === "accepted") cancel(body.id, words, true).catch((error) => toast("bad", explain(error)));
  }

  /**
   * Sends a request, and throws its refusal. It returns true even if the request lapses: that stays on the screen under its
   * own key, so its form must not offer it anew.
   * @type {(path: string, body: Terms, words: string) => Promise<boolean>}
   */
  async function request(path, body, words) {
    const date = desk.date();
    attended.add(words);
    try {
      const outcome = await box.send(path, date ? { ...body, date } : body, words);
      if (outcome) accepted(outcome);
      return true;
    } finally {
      attended.delete(words);
    }
  }

  /** @type {(path: string, terms: Terms) => Promise<Preview>} */
  const preview = (path, terms) => answerOf(send(`${path}/preview`, {
    method: "POST", body: JSON.stringify({ ...desk.limits(), ...terms }), signal: AbortSignal.timeout(patience),
  }));

  /** @type {Set<string>} */
  const checking = new Set();

  /** @type {typeof request} */
  async function checked(path, terms, words) {
    if (checking.has(words) || box.has(words) || (words === last.words && performance.now() - last.at < bounce)) {
      desk.say(t("Not sent twice: {request}", { request: words }));
      return false;
    }
    const before = panics;
    checking.add(words);
    try {
      const p = await preview(path, terms).catch((failure) => {
        throw failure instanceof Failure && (failure.status === 0 || failure.status > 500) ? new Error(t("Nothing was sent: the exchange does not answer.")) : failure;
      });
      if (p.refusal) throw new Refused(p.refusal);
      if (panics !== before || (p.slips?.length && !(await meant(words, p))) || panics !== before) return false;
    } finally {
      checking.delete(words);
    }
    last = { words, at: performance.now() };
    return request(path, terms, words);
  }

  /** @type {(id: string, words: string, mayBeGone?: boolean) => Promise<boolean>} */
  const cancel = (id, words, mayBeGone) => request("orders/cancel", { id }, t("Cancel: {order}", { order: words })).catch((error) => {
    if (mayBeGone && error instanceof Refused && error.reason === "too_late") return false;
    throw error;
  });

  return {
    preview,
    /** @type {(instrument: string) => Promise<Preview>} Asks for the limits against slips that hold where none is set. */
    defaults: (instrument) => ask("orders/preview", { instrument, side: "buy" }),
    /** @param {Terms} terms */
    order: (terms) => checked("orders", { ...terms, id: newID() }, describe(terms)),
    /** @type {(order: Order, changes: Terms) => Promise<boolean>} */
    amend: (order, changes) => checked("orders/amend", { ...changes, id: order.id },
      t("Amend order {number}: {order}", { number: order.order, order: headline({ ...order, ...changes }) })),
    /** @param {Order} order */
    cancel: (order) => cancel(order.id, describe(order)),
    /** Cancels every working order, and stops those that are on their way. */
    cancelAll() {
      panics++;
      box.recall(({ path }) => path === "orders" || path === "orders/amend");
      return request("orders/cancel-all", {}, t("Cancel all"));
    },
    /** @type {(currency: string, amount: string) => Promise<boolean>} */
    withdraw: (currency, amount) =>
      request("withdrawals", { id: newID(), currency, amount }, t("Withdraw {amount} {currency}", { amount: grouped(amount), currency })),
    again: box.again, discard: box.drop, resume: box.resume, close: box.close,
  };
}
