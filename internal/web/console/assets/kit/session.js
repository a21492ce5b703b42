// @ts-check
// The browser's session: every request goes through here, and a node that fails is left for another.
import { t } from "../words/session.js";
import { Failure, answerOf } from "./failure.js";
import { address, cameFrom, findNode } from "./handover.js";
import { toast } from "./notify.js";

export { address };

/** @typedef {RequestInit & {headers?: Record<string, string>}} Init */

// Another window may spend the ticket, and nodes may come and go.
const refreshEvery = 60000;

/** @type {import("./handover.js").Session | undefined} */
let session;
/** @type {Promise<unknown> | undefined} */
let learning;
/** @type {Promise<unknown> | undefined} */
let searching;
/** @type {Promise<unknown>} the latest change that ends this session, and starts another */
let renewal = Promise.resolve();
let renewing = false;

/** Says that the node has failed to answer. It is harmless if the node is well. */
export function lost() {
  searching ??= findNode(() => session).finally(() => (searching = undefined));
}

/** @type {(path: string, init?: Init) => Promise<Response>} */
async function watched(path, init) {
  try {
    const response = await fetch(address(path), { ...init, headers: { "X-CSRF-Token": session?.csrf_token ?? "", ...init?.headers } });
    if (response.status === 503) lost();
    return response;
  } catch (failure) {
    lost();
    throw failure;
  }
}

/** Asks the node whose session the cookie is, and returns that. */
export async function learn() {
  const response = await watched("session", { signal: AbortSignal.timeout(5000) });
  const latest = response.ok ? await response.json() : response.status === 401 ? undefined : session;
  // Another window has logged in as somebody else. What this one shows must not be acted on in that name.
  if (session && latest && latest.login.name !== session.login.name) {
    location.reload();
    return session;
  }
  return (session = latest);
}

const relearn = () => (learning ??= learn().catch(() => undefined).finally(() => (learning = undefined)));

/**
 * Sends a request as the login.
 * @param {string} path
 * @param {Init} [init]
 */
export async function send(path, init) {
  if (!session) await relearn();
  const [token, before, during] = [session?.csrf_token, renewal, renewing];
  const response = await watched(path, init);
  if (response.status === 401 && (during || renewal !== before)) await renewal;
  else if (response.status === 403) await relearn();
  else if (response.status === 401 && token === session?.csrf_token) session = undefined;
  // Such a request was turned away before anything was done, and the same login has a new session now.
  const again = [401, 403].includes(response.status) && token && session && session.csrf_token !== token;
  return again ? watched(path, init) : response;
}

/** @param {Failure} failure of a request that came with a password */
function inWords({ field, message }) {
  const wait = /again in (\d+) s/.exec(message)?.[1];
  if (field !== "code") return undefined;
  if (wait) return t("Too many codes were wrong. Seconds to wait: {wait}.", { wait });
  if (message.includes("has been used")) return t("That code has been used. Wait for the next one.");
  return message.includes("is wrong") ? t("The code is wrong.") : t("Enter the code from your authenticator app.");
}

/**
 * @typedef {object} Proof
 * @property {string} login
 * @property {string} password
 * @property {string} [code]
 */

/**
 * Sends a request with the password itself, once, since a code works once. A refusal of either names its field:
 * "password" or "code".
 * @param {Proof} proof
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function inPerson({ login, password, code = "" }, method, path, body) {
  const basic = btoa(String.fromCharCode(...new TextEncoder().encode(`${login}:${password}`)));
  const headers = { "Authorization": `Basic ${basic}`, "X-One-Time-Code": code, "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  const answer = answerOf(watched(path, { method, headers, body: JSON.stringify(body), signal: AbortSignal.timeout(30000) }));
  renewing = true;
  renewal = answer.then(learn).catch(() => undefined).finally(() => (renewing = false));
  await renewal;
  return answer.catch((failure) => {
    if (!(failure instanceof Failure) || failure.status !== 401) throw failure;
    throw new Failure(401, inWords(failure) ?? t("The login or the password is wrong."), failure.field ?? "password");
  });
}

/** @param {Proof} proof */
export async function logIn(proof) {
  session = undefined;
  await inPerson(proof, "POST", "session");
}

export const current = () => session;

export async function logOut() {
  await answerOf(send("session", { method: "DELETE", signal: AbortSignal.timeout(5000) }));
  session = undefined;
}

setInterval(() => session && relearn(), refreshEvery);
if (cameFrom) toast("warn", t("The node at {from} stopped serving. You are now at {to}, and still logged in.", { from: cameFrom, to: location.host }));
