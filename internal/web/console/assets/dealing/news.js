// @ts-check
// Tells a client of what is new in its account's history.
import { get } from "../kit/api.js";
import { toast } from "../kit/notify.js";
import { news } from "./sentences.js";

/** @typedef {import("./types.js").Line} Line */

const [latest, mostTold] = [10, 3];

/** @param {Line} line */
function tone(line) {
  if (line.cause === "stop_out" || line.kind === "no-cover") return "bad";
  return line.by === "client" && line.reason !== "ioc" || line.cause === "take_profit" || line.kind.endsWith("-over") ? "good" : "warn";
}

/** Returns a function that looks for news. Calls that come while it is at it are answered by one more look. */
export function herald() {
  /** @type {Set<string> | undefined} */
  let told;
  let [looking, again] = [false, false];
  async function look() {
    /** @type {{rows: Line[]}} */
    const { rows } = await get("dealing/history", { limit: latest });
    const fresh = rows.filter((line) => told && !told.has(JSON.stringify(line)));
    told = new Set(rows.map((line) => JSON.stringify(line)));
    for (const line of fresh.slice(0, mostTold).reverse()) toast(tone(line), news(line));
  }
  return async function hear() {
    again = true;
    if (looking) return;
    for (looking = true; again;) {
      again = false;
      await look().catch(() => {}); // The stream says when the node is lost, and the next look finds what was missed.
    }
    looking = false;
  };
}
