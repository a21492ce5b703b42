// @ts-check
// Requests that have not been answered. Each is written down before it is sent, so that after a reload or on another
// node it is settled under the same key, and takes effect once.
import { Failure, newKey } from "../kit/api.js";
import { answerOf } from "../kit/failure.js";
import { send } from "../kit/session.js";

/**
 * @typedef {import("../kit/api.js").Outcome} Outcome
 *
 * @typedef {object} Request
 * @property {string} key
 * @property {string} path
 * @property {import("./types.js").Terms} body
 * @property {string} words what it asks for
 * @property {number} first when it was first sent
 * @property {boolean} [recalled] the dealer has cancelled everything since
 * @property {boolean} [lapsed] it has been recalled in time, and can no longer take effect
 */

// The market moves, so a request is repeated for no longer than a failover takes. After that it is recalled. To ask
// about it would not do: a node that was cut off may hold it, and would hand it in whenever it came back.
const [fresh, patience, pause] = [10000, 3000, 250];

/** Returns an id for an order. */
export const newID = () => `w${[...crypto.getRandomValues(new Uint8Array(9))].map((n) => (n % 32).toString(32)).join("")}`;

/** @param {unknown} failure */
const statusOf = (failure) => (failure instanceof Failure ? failure.status : 0);

/**
 * @param {string} owner whose requests these are
 * @param {object} on
 * @param {(waiting: Request[]) => void} on.changed
 * @param {(request: Request, outcome: Outcome) => void} on.settled
 */
export function outbox(owner, on) {
  const name = `luma.pending.${owner}`;
  /** @type {Request[]} */
  let waiting = JSON.parse(sessionStorage.getItem(name) ?? "[]");
  let closed = false;

  function store() {
    if (closed) return; // The page's next outbox has taken them over.
    sessionStorage.setItem(name, JSON.stringify(waiting));
    on.changed(waiting);
  }

  /** @param {Request} request */
  function drop(request) {
    waiting = waiting.filter((other) => other !== request);
    store();
  }

  /** @type {(request: Request, more: {age_ms?: number, recall?: boolean}) => Promise<Outcome>} */
  const post = ({ path, key, body }, more) => answerOf(send(path, {
    method: "POST", headers: { "Idempotency-Key": key }, body: JSON.stringify({ ...body, ...more }), signal: AbortSignal.timeout(patience),
  }));

  /**
   * Returns a request's outcome, or nothing if it has lapsed. It throws only if nothing was done.
   * @param {Request} request
   * @param {{sent: boolean, doubt: boolean}} past whether it has been sent lately, and whether it may have taken effect
   * @returns {Promise<Outcome | undefined>}
   */
  async function pursue(request, { sent, doubt }) {
    for (let refused = false; !closed; sent = true) {
      const age = Date.now() - request.first;
      const sending = !refused && !request.recalled && age >= 0 && age < fresh;
      try {
        if (sending) return await post(request, sent ? { age_ms: age } : {});
        const outcome = await post(request, { recall: true });
        return outcome.events?.[0]?.reason === "stale" ? undefined : outcome;
      } catch (failure) {
        const status = statusOf(failure);
        const final = status >= 400 && status < 500;
        if (final && !doubt) throw failure;
        if (status === 400 && !sending) return undefined; // No node could read it.
        refused ||= final;
        doubt ||= status !== 503;
      }
      await new Promise((resume) => setTimeout(resume, sending ? pause : 4 * pause));
    }
    return undefined;
  }

  /** @type {typeof pursue} */
  async function settle(request, past) {
    try {
      const outcome = await pursue(request, past);
      if (closed) return undefined;
      if (outcome) {
        drop(request);
        on.settled(request, outcome);
      } else {
        request.lapsed = true;
        store();
      }
      return outcome;
    } catch (failure) {
      drop(request);
      throw failure;
    }
  }

  return {
    /** Takes up what an earlier page has left. */
    resume() {
      on.changed(waiting);
      for (const request of waiting.filter(({ lapsed }) => !lapsed)) settle(request, { sent: true, doubt: true });
    },
    /** @type {(path: string, body: Request["body"], words: string) => Promise<Outcome | undefined>} */
    send(path, body, words) {
      const request = { key: newKey(), path, body, words, first: Date.now() };
      waiting = [...waiting, request];
      store();
      return settle(request, { sent: false, doubt: false });
    },
    /**
     * Sends a lapsed request at the dealer's wish. Its recall has spent its key.
     * @param {Request} request
     */
    again(request) {
      Object.assign(request, { key: newKey(), first: Date.now(), lapsed: false, recalled: false });
      store();
      return settle(request, { sent: false, doubt: false });
    },
    /** @param {(request: Request) => boolean} chosen those that must not be sent again */
    recall(chosen) {
      for (const request of waiting.filter(chosen)) request.recalled = true;
      store();
    },
    /** @param {string} words */
    has: (words) => waiting.some((request) => request.words === words && !request.lapsed),
    drop,
    close: () => (closed = true),
  };
}
