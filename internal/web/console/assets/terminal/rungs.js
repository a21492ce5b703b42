// @ts-check
// Which prices a ladder shows, and what stands at each. They are counts of ticks, highest first.
import { grouped } from "../kit/format.js";
import { priceAt, startingPrice, ticksOf } from "./prices.js";

/**
 * @typedef {import("./types.js").Instrument} Instrument
 * @typedef {{shown: string, share: number}} Size a level's quantity, and its percentage of the largest
 * @typedef {{price: string, style: string, gap: boolean, bid: Size, ask: Size, buys?: string, sells?: string, cursor: number}} Look
 */

const knownLevels = 25;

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

/**
 * Returns all that each rung's row shows.
 * @type {(i: Instrument, orders: import("./types.js").Order[], rungs: bigint[], cursor: {rung: bigint, column: number}) => Look[]}
 */
export function looks(i, orders, rungs, cursor) {
  const [bids, asks] = [i.bids, i.asks].map((side) => new Map(side.map((level) => [ticksOf(i, level.price), level.qty])));
  const own = Map.groupBy(orders, (o) => `${o.side} ${ticksOf(i, o.price)}`);
  const most = Math.max(1, ...rungs.flatMap((rung) => [bids.get(rung) ?? 0, asks.get(rung) ?? 0]));
  const [bid, ask, last] = [i.bids[0]?.price, i.asks[0]?.price, i.trading.last].map((price) => price && ticksOf(i, price));
  const [lowest, highest] = [i.bids, i.asks].map((side) => side[knownLevels - 1] && ticksOf(i, side[knownLevels - 1].price));
  /** @type {(qty: number | undefined, unknown: boolean) => Size} */
  const size = (qty, unknown) => ({ shown: qty ? grouped(qty) : unknown ? "…" : "", share: Math.round((100 * (qty ?? 0)) / most) });
  return rungs.map((rung, n) => {
    const [buys, sells] = ["buy", "sell"].map((side) => own.get(`${side} ${rung}`)?.reduce((sum, o) => sum + BigInt(o.qty - o.filled), 0n).toString());
    const zone = bid && rung <= bid ? "buy" : ask && rung >= ask ? "sell" : "";
    return {
      price: priceAt(i, rung), style: `${zone} ${rung === bid || rung === ask ? "best" : ""} ${rung === last ? "traded" : ""}`,
      gap: n > 0 && rungs[n - 1] - rung > 1n, buys, sells, cursor: rung === cursor.rung ? cursor.column : -1,
      bid: size(bids.get(rung), Boolean(lowest) && rung < lowest), ask: size(asks.get(rung), Boolean(highest) && rung > highest),
    };
  });
}
