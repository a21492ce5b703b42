// @ts-check
// How an order goes out under each kind of execution.
import { h } from "../kit/dom.js";
import { grouped } from "../kit/format.js";
import { confirm } from "../kit/notify.js";
import { t } from "../words/dealing.js";
import { lots } from "./sentences.js";

/** @typedef {import("./types.js").Terms} Terms */

/**
 * Sends an order. Under instant execution a market order names the price on the screen, and on request the client is
 * shown a quote first.
 * @param {import("./desk.js").Desk} desk
 * @param {import("./types.js").State} state as the screen shows it
 * @param {Terms} terms
 */
export async function deal(desk, { conditions, quotes }, terms) {
  const priceIn = (/** @type {Record<string, any> | undefined} */ quote) => quote?.[terms.side === "buy" ? "ask" : "bid"];
  if ((terms.type ?? "market") !== "market") return desk.order(terms);
  if (conditions.execution === "instant") return desk.order({ ...terms, price: priceIn(quotes.find((q) => q.instrument === terms.instrument)) });
  if (conditions.execution !== "request") return desk.order(terms);
  // Its time is counted from the asking, since this device's clock need not agree with the exchange's.
  const [seconds, asked] = [Object(conditions).quote_seconds, performance.now()];
  const quote = await desk.quote(terms.instrument);
  const agreed = quote && await confirm({
    title: `${lots(terms)} ${t("at {price}", { price: grouped(priceIn(quote)) })}`, yes: t("Deal at this price"),
    body: h("p", null, t("The dealer quotes {bid} / {ask}. That holds for {n} seconds.",
      { bid: grouped(quote.bid), ask: grouped(quote.ask), n: seconds })),
    lapses: { after: asked + seconds * 1000 - performance.now(), words: t("The quote has expired. Go back, and ask for a new one.") },
  });
  return Boolean(agreed) && desk.order({ ...terms, quote: quote?.id });
}
