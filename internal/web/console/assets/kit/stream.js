// @ts-check
// Follows the node's stream, and says at once when it cannot.
import { t } from "../words/stream.js";
import { Failure, answerOf } from "./failure.js";
import { lost, send } from "./session.js";

/**
 * @typedef {Record<string, {value?: unknown, put?: Record<string, unknown>, gone?: string[]}>} Update
 * @typedef {(name: string, data: any) => void} Hear
 */

// A node beats twice a second, so silence means that it or the line has frozen.
const [silence, firstAnswer, shortestPause, longestPause] = [2000, 4000, 100, 1500];

/**
 * Reads server-sent events until they end. EventSource would not say why a node refuses.
 * @param {Response} response
 * @param {Hear} hear
 * @param {() => void} caughtUp is called after all the events that came together
 */
async function readEvents(response, hear, caughtUp) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; reader;) {
    const { value, done } = await reader.read();
    if (done) return;
    const events = (rest + value).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) {
      const [, name, data] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
      if (name) hear(name, JSON.parse(data));
    }
    caughtUp();
  }
}

/** @param {number} status */
function why(status) {
  if (status === 429) return t("this login has too many windows open; click here to use this one");
  if (status === 401 || status === 403) return t("the session has ended");
  return status === 503 ? t("this node is stopping, or has no quorum") : t("this node does not answer");
}

/**
 * Follows topics, through any break, and keeps the frame told of the status and of whether the figures are live.
 * @template [S=Record<string, any>]
 * @param {string[]} topics
 * @param {import("./page.js").Frame} frame
 * @param {(state: S, changed: Set<string>) => void} draw gets every part, of which a list is an array in no sequence
 */
export function listen(topics, frame, draw) {
  /** @type {Record<string, any>} */
  const state = {};
  /** @type {Map<string, Map<string, unknown>>} */
  const lists = new Map();
  /** @type {Set<string>} */
  let changed = new Set();
  const closing = new AbortController();
  let pause = shortestPause;

  /** @param {Update} update */
  function merge(update) {
    for (const [name, part] of Object.entries(update)) {
      changed.add(name);
      if ("value" in part) {
        state[name] = name === "status" ? { ...Object(part.value), time: state.status.time, login: state.status.login } : part.value;
        continue;
      }
      const rows = lists.get(name) ?? new Map();
      for (const [key, row] of Object.entries(part.put ?? {})) rows.set(key, row);
      for (const key of part.gone ?? []) rows.delete(key);
      lists.set(name, rows);
      state[name] = [...rows.values()];
    }
    // The frame keeps what it is not told, so it is told what has gone.
    if (update.status) frame.status({ next: undefined, paused_until: undefined, ...state.status });
  }

  /** @type {Hear} */
  function hear(name, data) {
    if (name === "end") throw new Failure(data.status, data.error);
    if (name === "beat") {
      // Another tab may have logged in as somebody else.
      if (state.status && state.status.login.name !== data.login.name) frame.check();
      state.status = { ...state.status, ...data };
      return frame.status(data);
    }
    if (name === "snapshot") {
      lists.clear();
      pause = shortestPause;
      frame.lost("");
    }
    merge(data);
  }

  /** Returns the status with which one connection has ended. */
  async function connect() {
    const silent = new AbortController();
    let timer = setTimeout(() => silent.abort(), firstAnswer);
    function caughtUp() {
      clearTimeout(timer);
      // The second timer lets in what arrived while this page itself was too busy to read.
      timer = setTimeout(() => (timer = setTimeout(() => silent.abort(), 50)), silence);
      const parts = changed;
      changed = new Set();
      try {
        if (parts.size) draw(/** @type {S} */ (state), parts);
      } catch (fault) {
        reportError(fault); // It is the page's, and says nothing of the node.
      }
    }
    try {
      const signal = AbortSignal.any([silent.signal, closing.signal]);
      await answerOf(send(`stream?topics=${topics.join(",")}`, { signal }), (response) => readEvents(response, hear, caughtUp));
      return 0;
    } catch (failure) {
      return failure instanceof Failure ? failure.status : 0;
    } finally {
      clearTimeout(timer);
      silent.abort();
    }
  }

  async function follow() {
    while (!closing.signal.aborted) {
      const status = await connect();
      if (closing.signal.aborted) return;
      frame.lost(why(status));
      if (status === 0 || status === 503) lost();
      if (status === 401 || status === 403) frame.check();
      await new Promise((resume) => {
        // To come back unasked would displace another window in turn.
        if (status !== 429) setTimeout(resume, pause * (0.5 + Math.random()));
        else for (const type of ["pointerdown", "keydown"]) addEventListener(type, resume, { once: true, signal: closing.signal });
      });
      pause = Math.min(2 * pause, longestPause);
    }
  }

  follow();
  return { close: () => closing.abort() };
}
