// @ts-check
// Going to another node's address when this one has died, and arriving there.

/**
 * @typedef {object} Session what GET session answers
 * @property {import("./page.js").Login} login
 * @property {boolean} [must_enrol]
 * @property {string} id
 * @property {string} csrf_token
 * @property {string} [ticket]
 * @property {string[]} [origins]
 *
 * @typedef {{ticket?: string, id: string, page: string, local: string[][], session: string[][]}} Luggage
 */

const [marker, ours] = ["#handover=", "luma."];
const [probePatience, pause, arrivalAttempts] = [2000, 250, 8];

/** @param {string} path of a route, with any query */
export const address = (path) => new URL(`../api/v1/${path}`, import.meta.url).href;

const rest = () => new Promise((resume) => setTimeout(resume, pause));

/** @type {(origin: string, patience?: number) => Promise<boolean>} */
const serves = (origin, patience = probePatience) =>
  fetch(`${origin}/api/v1/session/probe`, { credentials: "omit", signal: AbortSignal.timeout(patience) }).then(({ ok }) => ok, () => false);

/** @param {Storage} storage */
const pack = (storage) => Object.entries(storage).filter(([key]) => key.startsWith(ours));

/** @type {(storage: Storage, entries: string[][]) => void} */
function unpack(storage, entries) {
  for (const [key] of pack(storage)) storage.removeItem(key); // They are from an earlier stay, and are out of date.
  for (const [key, value] of entries) storage.setItem(key, value);
}

/** @type {(origin: string, session: Session) => void} */
function leaveFor(origin, { ticket, id }) {
  document.body.inert = true; // What was done from now on would be left behind.
  /** @type {Luggage} */
  const luggage = { ticket, id, page: location.hash, local: pack(localStorage), session: pack(sessionStorage) };
  // The other node knows by the referrer, which no other site can forge, that this page has sent the browser.
  document.head.append(Object.assign(document.createElement("meta"), { name: "referrer", content: "origin" }));
  location.replace(`${origin}/${marker}${encodeURIComponent(JSON.stringify(luggage))}`);
}

/**
 * Waits until this node serves again, or else goes to the first other that does. Behind one address there is none.
 * @param {() => Session | undefined} current
 */
export async function findNode(current) {
  for (let session = current(); session?.origins?.includes(location.origin); session = current()) {
    const others = session.origins.filter((origin) => origin !== location.origin);
    if (!others.length) return;
    const [here, ...there] = await Promise.all([location.origin, ...others].map((origin) => serves(origin)));
    const next = others[there.indexOf(true)];
    // After an election every node answers again, and this one may only have been the last.
    if (here || (next && (await serves(location.origin, probePatience / 2)))) return;
    if (next) {
      leaveFor(next, session);
      // The page ends here, unless the reader stops the browser.
      await new Promise((resume) => setTimeout(resume, 30000));
      document.body.inert = false;
    }
    await rest();
  }
}

/**
 * Asks this node until it gives an answer that is not one of these statuses. A refusal gives nothing.
 * @param {number[]} passing
 * @param {string} path
 * @param {RequestInit} [init]
 */
async function ask(passing, path, init) {
  for (let attempt = 0; attempt < arrivalAttempts; attempt++) {
    const response = await fetch(address(path), { ...init, signal: AbortSignal.timeout(10000) }).catch(() => undefined);
    if (response?.ok) return response.json();
    if (response && !passing.includes(response.status)) break;
    await rest();
  }
  return undefined;
}

/** @returns {Luggage | undefined} */
function takeLuggage() {
  if (!location.hash.startsWith(marker)) return undefined;
  const text = location.hash.slice(marker.length);
  history.replaceState(null, "", location.pathname);
  // A reload keeps the referrer of an earlier arrival, whatever has been put into the address since.
  const [entry] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    return entry?.type === "navigate" ? JSON.parse(decodeURIComponent(text)) : undefined;
  } catch {
    return undefined;
  }
}

/** @type {string | undefined} the host that the page has just come from */
export let cameFrom;

/** Takes in a page that another node's has sent here. A link from anywhere else logs nobody in, and brings nothing. */
export async function arrive() {
  const luggage = takeLuggage();
  if (!luggage) return;
  const sender = URL.parse(document.referrer);
  const fromNode = sender && sender.origin !== location.origin && (await ask([503], "session/probe"))?.origins?.includes(sender.origin);
  /** @type {Session | undefined} */
  const session = (fromNode && (await ask([429, 503], "session/handover", { method: "POST", body: JSON.stringify({ ticket: luggage.ticket }) })))
    // Another window of the same session may have spent the ticket, and be about to get the cookie.
    || (await ask(fromNode ? [401, 503] : [], "session"));
  if (!session || session.id !== luggage.id) return;
  unpack(localStorage, luggage.local);
  unpack(sessionStorage, luggage.session);
  history.replaceState(null, "", location.pathname + luggage.page);
  cameFrom = sender?.host;
}
