// @ts-check
// Exact steps along an instrument's prices.
import { decimal, units } from "../kit/figures.js";

/** @typedef {import("./types.js").Instrument} Instrument */

/** @param {string} figure */
export const decimalsOf = (figure) => figure.split(".")[1]?.length ?? 0;

/**
 * Returns a price as a count of ticks, rounded down.
 * @type {(i: Instrument, price: string) => bigint}
 */
export const ticksOf = (i, price) => units(price, 4) / units(i.tick, 4);

/** @type {(i: Instrument, ticks: bigint) => string} */
export const priceAt = (i, ticks) => decimal(ticks * units(i.tick, decimalsOf(i.tick)), decimalsOf(i.tick));

/**
 * Returns the price from which a side starts: its own best, or else the nearest thing to a market.
 * @type {(i: Instrument, side: import("./types.js").Side) => string | undefined}
 */
export function startingPrice(i, side) {
  const [own, other] = side === "buy" ? [i.bids, i.asks] : [i.asks, i.bids];
  return own[0]?.price ?? other[0]?.price ?? i.trading.last ?? i.reference_price ?? i.previous_vwap;
}

/** @param {string} symbol such as "USD/AMD" */
export const currencyOf = (symbol) => symbol.split("/")[0];
