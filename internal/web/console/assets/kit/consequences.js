// @ts-check
// What an outcome's events and cautions come to, in the reader's language.
import { t } from "../words/commands.js";
import { facts, h } from "./dom.js";
import { decimal, units } from "./figures.js";
import { date, grouped, isZero, percent } from "./format.js";
import { inWords } from "./inwords.js";
import { describe } from "./sentences.js";
import { english, term } from "./terms.js";

/**
 * @typedef {import("./dom.js").Child} Child
 * @typedef {import("./api.js").Event} Event
 * @typedef {import("./api.js").Outcome} Outcome
 * @typedef {{kind: string, text: string, case?: string, figures?: Record<string, string>}} Caution
 */

const mostListed = 12;

/** @param {Event[]} events */
function total(events) {
  const places = Math.max(...new Set(events.map((e) => e.amount.split(".")[1]?.length ?? 0)));
  return grouped(decimal(events.reduce((sum, e) => sum + units(e.amount, places), 0n), places));
}

/** @param {string} what */
const sums = (what) => (/** @type {Event[]} */ events) => [...Map.groupBy(events, (e) => e.currency ?? "AMD")].map(([currency, some]) => (some.length === 1
  ? t("{what}: {amount} {currency}, {member}.", { what, amount: total(some), currency, member: some[0].member })
  : t("{what}: {n}, for {amount} {currency} in all.", { what, n: grouped(some.length), amount: total(some), currency })));

/** @param {(event: Event) => string} line */
const each = (line) => (/** @type {Event[]} */ events) =>
  [...events.slice(0, mostListed).map(line), ...(events.length > mostListed ? [t("And {n} more.", { n: grouped(events.length - mostListed) })] : [])];

/** @param {Event} e */
const deal = (e) => ({ trade: e.trade, buyer: e.buyer, seller: e.seller, qty: grouped(e.qty), instrument: e.instrument, price: grouped(e.price) });

const balances = each((e) => t("The balance of account {account} becomes {balance}.", { account: e.account, balance: grouped(e.balance) }));

/**
 * The events that say more than their command's own sentence does.
 * @type {Record<string, (events: Event[], outcome: Outcome) => string[]>}
 */
const wordings = {
  "phase": (events) => events.slice(-1).map((e) => t("Phase of {date}: {phase}.", { date: date(e.date), phase: term(e.phase) })),
  "cancelled": (events, { omitted = 0 }) => [t("Orders cancelled: {n}.", { n: grouped(events.length + omitted) })],
  "accepted": (events) => [t("Orders entered: {n}.", { n: grouped(events.length) })],
  "trade": (events) => [t("Trades made: {n}.", { n: grouped(events.length) })],
  "vwap": each((e) => t("The VWAP of {instrument} is fixed at {price}.", deal(e))),
  "busted": each((e) => t("Trade {trade} is undone: {buyer} bought {qty} {instrument} from {seller} at {price}.", deal(e))),
  "obligation": (events) => [t("Members with obligations: {n}.", { n: grouped(new Set(events.map((e) => e.member)).size) })],
  "fee": (events) => [t("Fees: {amount} AMD.", { amount: total(events) })],
  "deposited": sums(t("Credited")),
  "deposit-reversed": sums(t("Taken back")),
  "payment": sums(t("Payments issued")),
  "payment-confirmed": sums(t("Payments confirmed")),
  "payment-failed": sums(t("Payments failed")),
  "payment-voided": sums(t("Payments voided")),
  "payment-returned": sums(t("Returned to the balance")),
  "payment-exported": (events) => [
    ...sums(t("Payment orders exported"))(events.filter((e) => !e.duplicate)),
    ...sums(t("Exported before, and marked as duplicates"))(events.filter((e) => e.duplicate)),
  ],
  "claim": sums(t("Owed to the exchange")),
  "claim-repaid": sums(t("Repaid")),
  "claim-written-off": sums(t("Written off")),
  "discrepancy": each((e) => t("{member} has {balance} {currency}, and clearing expects {expected}.",
    { member: e.member, currency: e.currency, balance: grouped(e.balance), expected: grouped(e.expected) })),
  "instrument": each((e) => t("{instrument}: reference price {price}, band {band}.",
    { instrument: e.instrument, price: grouped(e.reference_price), band: isZero(e.band_percent) ? term("none") : percent(e.band_percent) })),
  "balance": each((e) => t("Free: {free} {currency}. Held: {held} {currency}.", { currency: e.currency, free: grouped(e.free), held: grouped(e.held) })),
  "risk": each((e) => t("Value: {value}. Initial margin: {initial}. Minimum margin: {minimum}.",
    { value: grouped(e.value), initial: grouped(e.initial_margin), minimum: grouped(e.minimum_margin) })),
  "notice": (events) => [t("Margin notices: {n}.", { n: grouped(events.length) })],
  "deal": each((e) => t("Account {account}: {side} {qty} {instrument} at {price}, for a profit of {profit}.",
    { ...deal(e), account: e.account, side: term(e.side), profit: grouped(e.profit) })),
  "account-deposit": balances, "account-adjustment": balances, "deal-annulment": balances, "deal-repricing": balances, "compensation": balances,
  "swap": (events) => [t("Swaps charged: {n}.", { n: grouped(events.length) })],
  "margin-call": (events) => [t("Margin calls: {n}.", { n: grouped(events.length) })],
  "close-out-unfunded": each((e) => t("{member} needs {needed} {currency} for its close-outs, and has {free}.",
    { member: e.member, currency: e.currency, needed: grouped(e.needed), free: grouped(e.free) })),
};

/** @param {Outcome} outcome */
export function consequences(outcome) {
  const events = outcome.events ?? [];
  return [
    ...[...Map.groupBy(events, (e) => e.event)].flatMap(([name, some]) => wordings[name]?.(some, outcome) ?? []),
    ...(events.some((e) => e.from === "next-day") ? [t("Some of it holds only from the next day.")] : []),
    ...(outcome.skipped?.length ? [t("Passed over, as they were taken before: {n}.", { n: grouped(outcome.skipped.length) })] : []),
  ];
}

/** @param {Record<string, string>} f */
const amountOf = (f) => t("The amount is {amount} {currency}: {words}.", { amount: grouped(f.amount), currency: f.currency, words: inWords(f.amount) });
/** @param {Record<string, string>} f */
const daysOf = (f) => ({ date: date(f.date), days: grouped(f.days), other: date(f.other) });
/** @param {Record<string, string>} f */
const marginOf = (f) => ({ ...f, value: grouped(f.value), margin: grouped(f.margin) });
/** @param {Record<string, string>} f */
const pricesOf = (f) => ({ asset: f.asset, from: grouped(f.from), to: grouped(f.to) });
/** @param {Record<string, string>} f */
const termsOf = (f) => ({ ...f, value: grouped(f.value), share: percent(f.percent), price: grouped(f.price) });

/**
 * By a caution's kind and case.
 * @type {Record<string, (figures: Record<string, string>) => string>}
 */
const cautionWordings = {
  "irreversible": () => t("This cannot be undone."),
  "irreversible orders": () => t("Every open order expires. Trading can be reopened, but no order comes back."),
  "amount own": (f) => `${amountOf(f)} ${t("That is {times} times the usual size of {member}, which is {usual} {currency}.", { ...f, times: grouped(f.times), usual: grouped(f.usual) })}`,
  "amount others": (f) => `${amountOf(f)} ${t("{member} has no usual size yet. That of the other members is {usual} {currency}.", { ...f, usual: grouped(f.usual) })}`,
  "amount first": (f) => `${amountOf(f)} ${t("{member} has no usual size yet.", f)}`,
  "amount entry": amountOf,
  "date ahead": (f) => t("{date} is {days} days from today, {other}. Once that day is settled, no earlier one can be opened.", daysOf(f)),
  "date past": (f) => t("{date} is {days} days before today, {other}.", daysOf(f)),
  "date gap": (f) => t("{date} is {days} days after the last trading day, {other}.", daysOf(f)),
  "price": (f) => t("The price of {asset} goes from {from} to {to}.", pricesOf(f)),
  "market first": (f) => t("No drams have ever been moved to or from the market “{market}”.", f),
  "market other": (f) => `${t("No drams have ever been moved to or from the market “{market}”.", f)} ${t("Those so far: {known}.", f)}`,
  "close_out": (f) => t("The client {client} of {member} is closed out: its value becomes {value} {currency}, under its minimum margin of {margin}.", marginOf(f)),
  "margin_notice": (f) => t("The client {client} of {member} gets a margin notice: its value becomes {value} {currency}, under its initial margin of {margin}.", marginOf(f)),
  "close_out account": (f) => t("The account {account} of {member} is stopped out: its equity becomes {value} {currency}, against a margin of {margin}.", marginOf(f)),
  "close_out orders": (f) => t("The account {account} of {member} is stopped out: pending orders that hold margin are cancelled.", f),
  "margin_notice account": (f) => t("The account {account} of {member} gets a margin call: its equity becomes {value} {currency}, against a margin of {margin}.", marginOf(f)),
  "price markup": (f) => t("In the group {group}, the markup on {asset} is {value}: {share} of the price, which is {price}.", termsOf(f)),
  "price swap_long": (f) => t("In the group {group}, the swap of a long in {asset} is {value}: a night costs or pays {share} of the price, which is {price}.", termsOf(f)),
  "price swap_short": (f) => t("In the group {group}, the swap of a short in {asset} is {value}: a night costs or pays {share} of the price, which is {price}.", termsOf(f)),
  "asked_twice request": (f) => t("The same waits already, as {requests}. To approve both may be to do it twice.", f),
  "asked_twice claim": (f) => t("{member} owes just that amount already, as {claim}. This may be to claim it twice.", f),
  "asked_twice sheet": (f) => t("The sheet has entries that were booked before, yet it takes the price of {asset} from {from} to {to}.", pricesOf(f)),
  "more": (f) => t("And {n} more.", { n: grouped(f.count) }),
};

/** @param {Caution} caution */
export const cautionText = (caution) =>
  cautionWordings[[caution.kind, caution.case].join(" ").trim()]?.(caution.figures ?? {}) ?? english(caution.text);

/** @param {Caution} caution */
export const closesOut = (caution) => caution.kind === "close_out";

/**
 * Returns all that a person should see of a dry run: who would be closed out comes first.
 * @param {Outcome} tried
 * @returns {Child}
 */
export function foresight(tried) {
  /** @type {Caution[]} */
  const cautions = (tried.cautions ?? []).toSorted((/** @type {Caution} */ a, /** @type {Caution} */ b) => Number(closesOut(b)) - Number(closesOut(a)));
  const about = tried.about && describe(tried.about);
  const unworded = about?.worded === false ? new Set(tried.events.map((e) => e.event).filter((name) => !wordings[name])) : [];
  const remarks = [...tried.checks ?? [], ...tried.lines ?? [], ...unworded].filter((line) => typeof line === "string");
  const lines = [about?.means, ...consequences(tried), ...remarks.map(english)].filter(Boolean);
  return [
    cautions.length > 0 && h("ul", { class: "cautions" }, cautions.map((c) => h("li", { class: closesOut(c) && "bad" }, cautionText(c)))),
    about?.rest.length > 0 && facts(about.rest),
    lines.length > 0 && [h("p", { class: "hint" }, t("This would follow:")), h("ul", { class: "consequences" }, lines.map((line) => h("li", null, line)))],
    tried.would_wait && h("p", { class: "warn" }, t("Nothing changes until a second operator approves it.")),
  ];
}
