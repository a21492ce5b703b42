// @ts-check
// All that a dealer's client asks of the exchange. Each request takes effect once, across a reload or a failover.
import { Refused, accepted } from "../kit/api.js";
import { answerOf } from "../kit/failure.js";
import { explain, toast } from "../kit/notify.js";
import { send } from "../kit/session.js";
import { newID, outbox } from "../terminal/outbox.js";
import { t } from "../words/dealing.js";
import { describe, lots } from "./sentences.js";

/**
 * @typedef {import("./types.js").Terms} Terms
 * @typedef {ReturnType<typeof desk>} Desk
 */

// The same order within this time is a bounce of the finger.
const [bounce, patience] = [700, 3000];

/**
 * @param {string} owner
 * @param {(waiting: import("../terminal/outbox.js").Request[]) => void} waiting
 * @param {() => void} answered
 */
export function desk(owner, waiting, answered) {
  let last = { words: "", at: 0 };
  /** @type {Set<string>} The words of the requests whose sender is still there to show a refusal. */
  const attended = new Set();
  const box = outbox(owner, {
    changed: waiting,
    settled({ words }, { events: [first] }) {
      if (first?.event === "rejected" && !attended.has(words)) toast("bad", words, "\n", explain(new Refused({ reason: first.reason, text: first.text })));
      answered();
    },
  });

  /**
   * Returns a request's events, or none if it has lapsed. It throws a refusal.
   * @type {(path: string, body: Terms, words: string) => Promise<import("../kit/api.js").Event[]>}
   */
  async function request(path, body, words) {
    attended.add(words);
    try {
      const outcome = await box.send(`dealing/${path}`, body, words);
      return outcome ? accepted(outcome).events : [];
    } finally {
      attended.delete(words);
    }
  }

  /** @type {(terms: Terms, words?: string) => Promise<boolean>} */
  async function order(terms, words = describe(terms)) {
    if (box.has(words) || (words === last.words && performance.now() - last.at < bounce)) {
      toast("warn", t("Not sent twice: {request}", { request: words }));
      return false;
    }
    last = { words, at: performance.now() };
    await request("orders", { ...terms, id: newID() }, words);
    return true;
  }

  return {
    order,
    /** @type {(terms: Terms) => Promise<any>} */
    preview: (terms) => answerOf(send("dealing/orders/preview", { method: "POST", body: JSON.stringify(terms), signal: AbortSignal.timeout(patience) })),
    /** @param {string} instrument */
    quote: async (instrument) => (await request("quotes", { instrument }, t("Quote for {instrument}", { instrument }))).find((e) => e.event === "quote"),
    /** @param {import("./types.js").Order} o */
    cancel: (o) => request("orders/cancel", { id: o.id }, t("Cancel: {order}", { order: describe(o) })),
    /** @type {(kind: "position" | "order", held: import("./types.js").Holding, levels: Terms) => Promise<unknown>} */
    levels: (kind, held, levels) => request("levels", { [kind]: held.id, ...levels }, t("Levels: {order}", { order: lots(held) })),
    again: box.again, discard: box.drop, resume: box.resume, close: box.close,
  };
}
