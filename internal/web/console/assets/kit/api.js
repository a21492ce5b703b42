// @ts-check
// The client of the admin API.
import { h } from "./dom.js";
import { Failure, Refused, Unknown, answerOf } from "./failure.js";
import { guarded } from "./form.js";
import { address, send } from "./session.js";

export { Failure, Refused, Unknown };

/**
 * @typedef {Record<string, string | number | boolean | null | undefined>} Query what is empty is left out
 * @typedef {{event: string} & Record<string, any>} Event
 * @typedef {{time?: string, events: Event[], approval?: string, repeated?: boolean} & Record<string, any>} Outcome
 */

const attempts = 5;

/**
 * @param {string} path
 * @param {Query} [query]
 */
export function withQuery(path, query) {
  const given = Object.entries(query ?? {}).filter(([, value]) => value != null && value !== "");
  return given.length ? `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : path;
}

/** @param {unknown} body */
const encode = (body) => (body == null || typeof body === "string" || body instanceof Blob ? body : JSON.stringify(body));

/** @type {(path: string, query?: Query, patience?: number) => Promise<any>} */
export const get = (path, query, patience = 30000) => answerOf(send(withQuery(path, query), { signal: AbortSignal.timeout(patience) }));

/**
 * Posts what changes nothing, such as a dry run.
 * @type {(path: string, body?: unknown, query?: Query, method?: string) => Promise<any>}
 */
export const ask = (path, body, query, method = "POST") =>
  answerOf(send(withQuery(path, query), { method, body: encode(body), signal: AbortSignal.timeout(60000) }));

export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/**
 * Repeats a request under one key until it is answered, so that it takes effect once.
 * @param {string} path
 * @param {unknown} [body]
 * @param {{method?: string, key?: string, query?: Query, patience?: number}} [options]
 * @returns {Promise<any>}
 */
export async function change(path, body, { method = "POST", key = newKey(), query, patience = 15000 } = {}) {
  const init = { method, body: encode(body), headers: { "Idempotency-Key": key } };
  let doubt = false; // An attempt may have taken effect, so a later one's error does not show that nothing was done.
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        return await answerOf(send(withQuery(path, query), { ...init, signal: AbortSignal.timeout(patience) }));
      } catch (failure) {
        if (!(failure instanceof Failure)) throw failure;
        doubt ||= [0, 502, 504].includes(failure.status);
        const again = failure.status === 503 || (doubt && [0, 429, 502, 504].includes(failure.status));
        if (!again || attempt === attempts) throw doubt ? new Unknown(key) : failure;
      }
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  } finally {
    dispatchEvent(new Event("luma:changed"));
  }
}

/**
 * Returns an outcome, unless it is a refusal, which it throws.
 * @template {{events?: any[] | null}} O
 * @param {O} outcome
 */
export function accepted(outcome) {
  if (outcome.events?.[0]?.event === "rejected") throw new Refused(outcome.events[0]);
  return outcome;
}

/**
 * Writes a line of a day script. Empty values are left out.
 * @param {string} verb
 * @param {Record<string, string | number | undefined>} [values]
 */
export const commandLine = (verb, values = {}) => [verb, ...Object.entries(values)
  .filter(([, value]) => value != null && value !== "").map(([key, value]) => `${key}=${JSON.stringify(String(value))}`)].join(" ");

/**
 * Has the browser save a file.
 * @param {string} name
 * @param {Blob} content
 */
export function save(name, content) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * Saves what a route answers. A plain link would save an error, or half a file, as if it were the whole.
 * @param {string} path
 * @param {Query} [query]
 * @returns {Promise<void>}
 */
export const download = (path, query) => answerOf(send(withQuery(path, query)), async (response) => {
  const named = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
  save(named ?? decodeURIComponent(path.slice(path.lastIndexOf("/") + 1)), await response.blob());
});

/** @type {(label: import("./dom.js").Child, path: string, query?: Query) => HTMLElement} */
export const downloadLink = (label, path, query) =>
  h("a", { href: address(withQuery(path, query)), download: "", onclick: guarded(() => download(path, query)) }, label);
