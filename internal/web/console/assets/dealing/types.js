// @ts-check
// A dealing account, as the API and the stream give it.

/**
 * @typedef {"buy" | "sell"} Side
 * @typedef {Record<string, string>} Terms
 * @typedef {{instrument?: string, key: string, from?: string, to?: string, waits?: boolean}} Change
 *
 * @typedef {object} Figures
 * @property {string} member
 * @property {string} account
 * @property {string} group
 * @property {string} currency
 * @property {number} leverage
 * @property {number} [next_leverage]
 * @property {boolean} [swap_free]
 * @property {boolean} [close_only]
 * @property {boolean} [blocked]
 * @property {string} balance
 * @property {string} equity
 * @property {string} margin
 * @property {string} free_margin
 * @property {string} [level]
 * @property {string} [room]
 * @property {"good" | "margin-call" | "stop-out"} standing
 * @property {boolean} [no_cover]
 * @property {number} entries
 * @property {number} open_positions
 * @property {number} [aged]
 *
 * @typedef {{symbol: string} & Record<string, any>} InstrumentTerms
 * @typedef {object} Conditions
 * @property {string} dealer
 * @property {string} id
 * @property {string} accounting
 * @property {string} execution
 * @property {number} max_leverage
 * @property {string} margin_call_percent
 * @property {string} stop_out_percent
 * @property {InstrumentTerms[]} instruments
 * @property {Change[]} [waiting]
 *
 * @typedef {{instrument: string, bid?: string, ask?: string, live: boolean, last?: string, tick: string, lot_multiple: number}} Quote
 * @typedef {{id: string, instrument: string, side: Side, qty: number, sl?: string, tp?: string}} Holding
 * @typedef {Holding & {open_price: string, price: string, profit: string, opened: string, aged?: boolean}} Position
 * @typedef {Holding & {type: string, fill: string, price?: string, stop?: string, expires?: string}} Order
 * @typedef {{time: string, kind: string, changes?: Change[]} & Record<string, any>} Line
 *
 * @typedef {object} State
 * @property {import("../kit/page.js").Status} status
 * @property {Figures} figures
 * @property {Conditions} conditions
 * @property {Quote[]} quotes
 * @property {Position[]} positions
 * @property {Order[]} pending
 * @property {(import("../chart.js").Bar & {instrument: string, millis: number})[]} prices
 */

export {};
