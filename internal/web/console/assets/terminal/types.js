// @ts-check
// What the stream and the trading routes give a terminal. Prices and amounts are decimal text.

/**
 * @typedef {"buy" | "sell"} Side
 * @typedef {{price: string, qty: number, orders: number}} Level
 * @typedef {{trades: number, open?: string, high?: string, low?: string, last?: string, vwap?: string, volume: number}} Tally
 *
 * @typedef {object} Instrument
 * @property {string} symbol
 * @property {boolean} halted
 * @property {string} tick
 * @property {number} lot_multiple
 * @property {string} [reference_price]
 * @property {string} [previous_vwap]
 * @property {Tally} trading
 * @property {Level[]} bids
 * @property {Level[]} asks
 *
 * @typedef {{order: number, time: string, instrument: string, side: Side, qty: number, price: string}} Deal
 * @typedef {Deal & {id: string, status: string, tif: string, filled: number, stop?: string, visible?: number, to?: string, account?: string}} Order
 * @typedef {Order & {reason: string, text?: string}} Cancel
 * @typedef {Deal & {from: string}} Offer another member's order, which is addressed to this one
 * @typedef {Deal & {trade: number, id: string, amount: string, fee: string, with?: string, account?: string, busted?: boolean}} Fill
 * @typedef {{instrument: string, fills: number, bought: number, bought_at?: string, sold: number, sold_at?: string}} Dealt
 * @typedef {{currency: string, free: string, held: string}} Balance
 * @typedef {{trade: number, time: string, instrument: string, price: string, qty: number, incoming: Side, addressed?: boolean}} Trade
 *
 * @typedef {object} State
 * @property {import("../kit/page.js").Status} status
 * @property {{phase: string, addressed: boolean, symbols: string[]}} listing
 * @property {Instrument[]} instruments
 * @property {Trade[]} trades
 * @property {(import("../chart.js").Bar & {instrument: string, millis: number})[]} bars
 * @property {Balance[]} balances
 * @property {boolean} suspended
 * @property {Order[]} orders
 * @property {Offer[]} offers
 * @property {Fill[]} fills
 * @property {Cancel[]} cancels
 * @property {Dealt[]} dealt
 *
 * @typedef {Record<string, string>} Terms the keys of a request that have a value
 *
 * @typedef {object} Preview
 * @property {string} [currency] of the hold
 * @property {string} [hold]
 * @property {string} [free]
 * @property {string} [value]
 * @property {string} [fee]
 * @property {string} [price]
 * @property {number} [most_qty]
 * @property {{lowest?: string, highest?: string}} [guard]
 * @property {{lowest?: string, highest?: string}} [band]
 * @property {string} [market]
 * @property {string} [through]
 * @property {{reason: string, text: string, field?: string}} [refusal]
 * @property {{kind: "value" | "price", limit: string}[]} [slips]
 * @property {string} max_value
 * @property {string} max_through
 */

export {};
