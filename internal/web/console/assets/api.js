import { confirm, toast } from "./dom.js";

export const root = "api/v1/";

export class Failure extends Error {
  constructor(status, message) {
    super(message);
    this.status = status; // 0 where the node did not answer
  }
}

async function request(method, path, { headers, body, patience = 5000 } = {}) {
  let response, answer;
  try {
    response = await fetch(root + path, {
      method, body, signal: AbortSignal.timeout(patience),
      headers: { "X-CSRF-Token": localStorage.getItem("csrf") ?? "", ...headers },
    });
    answer = await response.json();
  } catch {
    throw new Failure(0, "this node does not answer");
  }
  if (!response.ok) throw new Failure(response.status, answer.error);
  return answer;
}

export const get = (path, query) => request("GET", query ? `${path}?${new URLSearchParams(query)}` : path);

export async function logIn(login, password) {
  const basic = btoa(String.fromCharCode(...new TextEncoder().encode(`${login}:${password}`)));
  const session = await request("POST", "session", { headers: { Authorization: `Basic ${basic}` } });
  localStorage.setItem("csrf", session.csrf_token);
}

export const logOut = () => request("DELETE", "session");

// change repeats a request under one key until it is answered, so that it takes effect once.
export async function change(path, body) {
  const headers = { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  for (let tries = 1; ; tries++) {
    try {
      return await request("POST", path, { headers, body, patience: 15000 });
    } catch (failure) {
      if (![0, 503, 504].includes(failure.status)) throw failure;
      if (tries === 5) throw new Error(`The outcome is unknown (${failure.message}). Look before you try again.`);
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}

const describe = ({ event, ...fields }) => [event, ...Object.entries(fields).map(([key, value]) => `${key} ${value}`)].join(" · ");

// report says what came of a change, and returns whether it was done or now waits for a second operator.
export async function report(outcome) {
  try {
    const { events, approval } = await outcome;
    if (approval) {
      toast("warn", `Not done yet. It waits as ${approval}, until another operator runs: luma approvals approve ${approval}`);
      return true;
    }
    if (events[0]?.event === "rejected") throw new Error(`Refused. ${events[0].reason}: ${events[0].text}`);
    const shown = events.findLast((e) => e.event === "phase") ?? events[0];
    toast("good", shown ? describe(shown) + (events.length > 1 ? ` (and ${events.length - 1} more)` : "") : "Done.");
    return true;
  } catch (failure) {
    toast("bad", failure.message);
    return false;
  } finally {
    dispatchEvent(new Event("luma:changed"));
  }
}

// command gives a line of a day script. It asks first if there is a consequence, which by default is the verb's own.
export async function command(verb, values = {}, consequence) {
  try {
    consequence ??= (await get("commands")).find((v) => v.verb === verb)?.consequence;
  } catch (failure) {
    toast("bad", `Nothing was sent: ${failure.message}.`);
    return false;
  }
  const given = Object.entries(values).filter(([, value]) => value !== "");
  const line = (quote) => [verb, ...given.map(([key, value]) => `${key}=${quote(value)}`)].join(" ");
  if (consequence && !(await confirm(line(String), consequence))) return false;
  return report(change("commands", JSON.stringify({ line: line(JSON.stringify) })));
}
