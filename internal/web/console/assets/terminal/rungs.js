// @ts-check
// Which prices a ladder shows. They are counts of ticks, highest first.
import { startingPrice, ticksOf } from "./prices.js";

/** @typedef {import("./types.js").Instrument} Instrument */

/** @type {(i: Instrument, depth: number) => bigint[]} */
const levels = (i, depth) => [...i.bids.slice(0, depth), ...i.asks.slice(0, depth)].map((level) => ticksOf(i, level.price));

/**
 * Chooses the best levels however far apart they are, then one's own orders, and then the empty ticks next to the market.
 * @param {Instrument} i
 * @param {bigint[]} own
 * @param {number} count
 */
export function chooseRungs(i, own, count) {
  const [bid, ask] = [startingPrice(i, "buy"), startingPrice(i, "sell")];
  if (!bid || !ask) return [];
  const [low, high] = [ticksOf(i, bid), ticksOf(i, ask)];
  /** @param {bigint} rung */
  const distance = (rung) => Math.abs(Number(2n * rung - low - high));
  const share = Math.floor(count / 4);
  const rungs = new Set([...levels(i, share), ...own.toSorted((a, b) => distance(a) - distance(b)).slice(0, share)]);
  const deeper = [i.bids, i.asks].map((side) => side.slice(share).map((level) => ticksOf(i, level.price)));
  for (let n = 0; rungs.size < count; n++) {
    const step = BigInt(n);
    const inside = [low + step, high - step].filter((rung) => rung > low && rung < high);
    for (const rung of [low - step, high + step, ...inside, ...deeper.flatMap((side) => (n > 2 && side[n - 3]) || [])]) {
      if (rung > 0n && rungs.size < count) rungs.add(rung);
    }
  }
  return [...rungs].sort((a, b) => Number(b - a));
}

/**
 * Reports whether the rungs have the best levels, and pass over no level or order between their ends.
 * @type {(rungs: bigint[], i: Instrument, own: bigint[], depth: number) => boolean}
 */
export function showMarket(rungs, i, own, depth) {
  const [top, bottom] = [rungs[0], rungs[rungs.length - 1]];
  const between = [...levels(i, Infinity), ...own].filter((rung) => rung < top && rung > bottom);
  return [...levels(i, depth), ...(depth > 1 ? between : [])].every((rung) => rungs.includes(rung));
}

/**
 * Moves the rungs up or down by one tick.
 * @type {(rungs: bigint[], up: boolean) => bigint[]}
 */
export function shifted(rungs, up) {
  const bottom = rungs[rungs.length - 1];
  if (up) return [rungs[0] + 1n, ...rungs.slice(0, -1)];
  return bottom > 1n ? [...rungs.slice(1), bottom - 1n] : rungs;
}
