// @ts-check
// The line that says what has just happened, and the requests that still wait for an answer.
import { h, keep, show, text } from "../kit/dom.js";
import { action } from "../kit/form.js";
import { clock } from "../kit/format.js";
import { toast } from "../kit/notify.js";
import { t } from "../words/terminal.js";
import { cancelled, filled, offered } from "./sentences.js";

/**
 * @typedef {import("./outbox.js").Request} Request
 * @typedef {import("./types.js").State} State
 */

// A request that is answered sooner than this is not worth a flicker.
const quick = 300;

/**
 * @param {object} on
 * @param {(request: Request) => unknown} on.again
 * @param {(request: Request) => unknown} on.discard
 */
export function activity(on) {
  const [latest, pending] = [h("div", { class: "latest", role: "status" }), h("div", { class: "pending", role: "status" })];
  /** @type {Set<string> | undefined} */
  let told;
  let [timer, filledAt] = [0, 0];

  /** @param {import("../kit/dom.js").Child[]} words */
  const say = (...words) => show(latest, words);

  /** @param {Request} r */
  const line = (r) => h("div", { key: r.key }, r.lapsed
    ? [text("", t("The exchange has not received this: {request}", { request: r.words })),
      action(t("Send it again"), () => on.again(r), { style: "small" }), action(t("Discard"), () => on.discard(r), { style: "small" })]
    : text("", t("Waiting for the exchange: {request}", { request: r.words })));

  return {
    latest: keep(latest), pending: keep(pending),
    /**
     * @param {string} words
     * @param {number} [sent] when the request that they answer was sent. A fill since then is the later news.
     */
    say: (words, sent = Infinity) => filledAt < sent && say(words),
    /** @param {Request[]} requests */
    waiting(requests) {
      clearTimeout(timer);
      show(pending, requests.filter((r) => r.lapsed || Date.now() - r.first >= quick).map(line));
      timer = setTimeout(() => show(pending, requests.map(line)), quick);
    },
    /**
     * Tells of what is new in the state. A break in the stream makes nothing new twice.
     * @param {State} state
     */
    update({ fills, cancels, offers }) {
      const news = [
        ...fills.map((f) => ({ key: `fill ${f.trade} ${f.busted}`, time: f.time, style: f.side, urgent: f.busted, words: () => filled(f) })),
        ...cancels.map((c) => ({
          key: `cancel ${c.order}`, time: c.time, style: "", urgent: !["requested", "ioc", "expired"].includes(c.reason), words: () => cancelled(c),
        })),
        ...offers.map((o) => ({ key: `offer ${o.order}`, time: o.time, style: "warn", urgent: true, words: () => offered(o) })),
      ];
      const fresh = news.filter(({ key }) => told && !told.has(key)).sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
      if (fresh.some(({ key }) => key.startsWith("fill"))) filledAt = Date.now();
      told = new Set(news.map(({ key }) => key));
      for (const { words } of fresh.filter(({ urgent }) => urgent).slice(-3)) toast("warn", words());
      if (fresh.length) say(text("dim", `${clock(fresh[fresh.length - 1].time)} `), fresh.slice(-3).map((n, i) => [i > 0 && " · ", text(n.style, n.words())]));
    },
  };
}
