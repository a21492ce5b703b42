// @ts-check
// The ticket, for every kind of order.
import { h, keep, show } from "../kit/dom.js";
import { choice, field, figure } from "../kit/fields.js";
import { form, readAll } from "../kit/form.js";
import { grouped } from "../kit/format.js";
import { t } from "../words/terminal.js";
import { previewPanel, readable } from "./preview.js";
import { currencyOf, decimalsOf, priceAt, startingPrice, ticksOf } from "./prices.js";
import { headline } from "./sentences.js";

/**
 * @typedef {import("./types.js").Instrument} Instrument
 * @typedef {import("./types.js").Side} Side
 * @typedef {import("./types.js").Terms} Terms
 * @typedef {import("../kit/fields.js").Field} Field
 */

const kinds = [["limit", t("Limit")], ["stop", t("Stop-limit")], ["iceberg", t("Iceberg")], ["addressed", t("Addressed deal")]];
const lives = [["day", t("For the day")], ["ioc", t("Immediate (IOC)")], ["fok", t("Fill or kill (FOK)")]];

/**
 * Lets the arrow keys move a figure by one step, or with Shift by ten.
 * @param {Field} f
 * @param {(value: string | undefined, steps: bigint) => string | undefined} moved
 */
function stepped(f, moved) {
  /** @type {HTMLElement} */ (f.input).addEventListener("keydown", (event) => {
    const steps = { ArrowUp: 1n, ArrowDown: -1n }[event.key];
    if (!steps) return;
    event.preventDefault();
    const value = moved(readable([f])[f.name], event.shiftKey ? 10n * steps : steps);
    if (!value) return;
    f.set(value);
    f.input.dispatchEvent(new Event("input"));
  });
}

/** @type {(spec: import("../kit/fields.js").Spec, instrument: () => Instrument, side: () => Side) => Field} */
export function priceField(spec, instrument, side) {
  const f = figure({ ...spec, required: true, decimals: () => decimalsOf(instrument().tick) });
  stepped(f, (value, steps) => {
    const i = instrument();
    const from = value ?? startingPrice(i, side());
    const ticks = from ? ticksOf(i, from) + (value ? steps : 0n) : 0n;
    return ticks > 0n ? priceAt(i, ticks) : undefined;
  });
  return f;
}

/** @type {(spec: import("../kit/fields.js").Spec, instrument: () => Pick<Instrument, "lot_multiple">) => Field} */
export function qtyField(spec, instrument) {
  const f = figure({ ...spec, required: true, decimals: 0 });
  stepped(f, (value, steps) => {
    const lot = BigInt(instrument().lot_multiple);
    const lots = BigInt(value ?? 0) / lot + steps;
    return lots > 0n ? String(lots * lot) : undefined;
  });
  return f;
}

/** @param {import("./dealing.js").Dealing} dealing */
export function ticket(dealing) {
  /** @type {Instrument} */
  let instrument;
  /** @type {Side} */
  let side = "buy";
  let [atVWAP, drafting, edits, seen] = [false, false, 0, ""];

  const [chosen, sideNow] = [() => instrument, () => side];
  const [qtyLabel, sendLabel, note, sides] = [h("span"), h("span"), h("p", { class: "hint" }), h("div", { class: "sides", role: "group", "aria-label": t("Side") })];
  const kind = choice({ name: "kind", label: t("Kind"), options: kinds, required: true, changed });
  const tif = choice({ name: "tif", label: t("Valid"), options: lives, required: true, changed });
  const qty = qtyField({ name: "qty", label: keep(qtyLabel), changed }, chosen);
  const price = priceField({ name: "price", label: t("Price"), changed }, chosen, sideNow);
  const stop = priceField({ name: "stop", label: t("Stop price"), changed }, chosen, sideNow);
  const visible = qtyField({ name: "visible", label: t("Visible quantity"), changed }, chosen);
  const to = field({ name: "to", label: t("To member"), required: true, changed });
  const client = field({ name: "client", label: t("Portfolio"), attributes: { placeholder: t("the firm's own") }, changed });
  const fields = [tif, qty, price, stop, visible, to, client];

  /** @type {(values: Terms) => Terms} */
  const termsOf = (values) =>
    ({ instrument: instrument.symbol, side, ...Object.fromEntries(Object.entries(values).filter(([name, value]) => value && name !== "kind")) });
  const preview = previewPanel(fields, () => dealing.preview("orders", termsOf(readable(fields))));

  /** Shows the fields that this kind of order has. */
  function arrange() {
    const is = kind.input.value;
    for (const [f, shown] of /** @type {[Field, boolean][]} */ ([
      [price, !atVWAP], [stop, is === "stop"], [visible, is === "iceberg"], [to, is === "addressed"], [tif, is === "limit" || is === "stop"],
    ])) f.element.hidden = !shown;
    element.dataset.side = side;
    show(sides, /** @type {Side[]} */ (["buy", "sell"]).map((s) =>
      h("button", { type: "button", key: s, class: s, "aria-pressed": s === side, onclick: () => start({ side: s }) }, s === "buy" ? t("Buy") : t("Sell"))));
    const typed = termsOf(readable(fields));
    show(qtyLabel, `${t("Quantity")}, ${currencyOf(instrument.symbol)}`);
    show(sendLabel, typed.qty && (typed.price || atVWAP) ? headline(typed) : t("Send the order"));
  }

  function changed() {
    [drafting, edits] = [true, edits + 1];
    arrange();
    preview.retyped();
  }

  /** @param {Field[]} emptied */
  function clear(emptied) {
    for (const f of emptied) f.reset();
    drafting = false;
    preview.clear();
    arrange();
  }

  /** @param {Terms} values */
  async function submit(values) {
    const before = edits;
    preview.clear();
    try {
      // The size stays for the next order, but never all that a second Enter would need.
      // Nor does an addressee, who would otherwise get the next click on the ladder.
      const spent = [...(atVWAP ? [qty] : [price, stop]), ...(values.to ? [kind, to] : [])];
      if ((await dealing.order(termsOf(values))) && edits === before) clear(spent);
      else preview.soon(0);
    } catch (refusal) {
      drafting = false; // A preview would take the refusal away before it is read.
      throw refusal;
    }
  }

  /**
   * Fills the ticket in, and moves to what it still lacks.
   * @param {Terms} given
   */
  function start(given) {
    side = /** @type {Side} */ (given.side ?? side);
    for (const f of [kind, ...fields]) if (f.name in given) f.set(given[f.name]);
    changed();
    const input = /** @type {HTMLInputElement} */ (qty.input.value && !price.element.hidden ? price.input : qty.input);
    input.focus();
    input.select();
  }

  const element = form({
    label: t("Ticket"), keeps: true,
    fields: [keep(sides), qty, price, kind, tif, stop, visible, to, client, keep(note), preview.element],
    actions: [{ label: keep(sendLabel), style: "send", run: submit }],
  });
  element.addEventListener("focusin", (event) => {
    if (drafting || (event.relatedTarget instanceof Node && element.contains(event.relatedTarget)) || element.querySelector("[aria-invalid]")) return;
    drafting = true;
    preview.soon(0);
  });
  element.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());

  return {
    element, start,
    clear: () => clear([kind, ...fields]),
    /**
     * Returns a plain order of the ticket's size and portfolio, or nothing after saying what is missing.
     * @type {(at: Terms) => Terms | undefined}
     */
    plain(at) {
      const values = readAll([qty, client]);
      return values && termsOf({ ...values, ...at });
    },
    /** @type {(state: import("./types.js").State, i: Instrument) => void} */
    update({ listing, balances }, i) {
      const other = instrument?.symbol !== i.symbol;
      [instrument, atVWAP] = [i, listing.phase === "post-trading"];
      // One instrument's figures would be a slip in another.
      if (other) clear([qty, price, stop, visible]);
      const market = JSON.stringify([listing, i.halted, i.bids[0], i.asks[0], i.reference_price, i.trading.vwap, balances]);
      if (market === seen) return;
      seen = market;
      kind.offer(kinds.filter(([k]) => (atVWAP ? k === "limit" || k === "iceberg" : k !== "addressed" || listing.addressed)));
      tif.offer(lives.filter(([k]) => !atVWAP || k !== "fok"));
      show(note, atVWAP && (i.trading.vwap ? t("Post-trading: every order is at the VWAP, {price}.", { price: grouped(i.trading.vwap) })
        : t("It did not trade today, so it has no post-trading session.")));
      arrange();
      if (drafting) preview.soon(1000);
    },
    close: preview.clear,
  };
}
