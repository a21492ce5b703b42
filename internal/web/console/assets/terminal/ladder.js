// @ts-check
// The price ladder. While the pointer or the keyboard is on it, no price moves to another row.
import { empty, h, keep, show, text } from "../kit/dom.js";
import { grouped } from "../kit/format.js";
import { t } from "../words/terminal.js";
import { priceAt, ticksOf } from "./prices.js";
import { chooseRungs, looks, shifted, showMarket } from "./rungs.js";

/**
 * @typedef {import("./types.js").Instrument} Instrument
 * @typedef {import("./types.js").Order} Order
 * @typedef {import("./types.js").Side} Side
 */

const rowHeight = 24;
const columns = [t("My buys"), t("Buying"), t("Price"), t("Selling"), t("My sells")];

/**
 * @param {object} on
 * @param {(side: Side | undefined, price: string) => unknown} on.pick
 * @param {(orders: Order[]) => unknown} on.cancel
 */
export function ladder(on) {
  /** @type {Instrument | undefined} */
  let instrument;
  /** @type {Order[]} */
  let orders = [];
  /** @type {bigint[]} */
  let rungs = [];
  let [count, atVWAP, pointed, scrolled, pressing, wheel] = [15, false, false, false, false, 0];
  let cursor = { rung: 0n, column: 1 };
  /** @type {Map<bigint, {row: HTMLElement, drawn?: string}>} */
  let lines = new Map();
  const [body, notice] = [h("div", { class: "rungs" }), h("div", { class: "notice" })];

  const held = () => pointed || body.querySelector(":focus-visible") !== null;

  /** @type {(i: Instrument, side: Side, rung: bigint) => Order[]} */
  const ownAt = (i, side, rung) => orders.filter((o) => o.side === side && ticksOf(i, o.price) === rung);

  /** @type {(rung: bigint, column: number) => void} */
  function press(rung, column) {
    if (!instrument) return;
    const side = column < 2 ? "buy" : "sell";
    cursor = { rung, column };
    if (column === 0 || column === 4) on.cancel(ownAt(instrument, side, rung));
    else on.pick(column === 2 ? undefined : side, priceAt(instrument, rung));
  }

  /** @type {(rung: bigint, look: import("./rungs.js").Look) => HTMLElement[]} */
  function cells(rung, { price: plain, style, bid, ask, buys, sells, cursor: focused }) {
    const price = grouped(plain);
    /** @type {(column: number, attributes: import("../kit/dom.js").Attributes, content: import("../kit/dom.js").Child) => HTMLElement} */
    const cell = (column, attributes, content) => h("td", {
      ...attributes, tabindex: column === focused ? 0 : -1, onclick: (event) => event.detail < 2 && press(rung, column),
    }, content);
    /** @type {(column: number, side: Side, qty?: string) => HTMLElement} */
    const mine = (column, side, qty) => {
      const label = qty && t("Cancel {qty} at {price}", { qty: grouped(qty), price });
      return cell(column, { class: `mine ${side}`, title: label, "aria-label": label }, qty && text("", grouped(qty)));
    };
    /** @type {(column: number, side: string, size: import("./rungs.js").Size, label: string) => HTMLElement} */
    const size = (column, side, { shown, share }, label) =>
      cell(column, { class: side, "--share": `${share}%`, title: label, "aria-label": `${shown} ${label}`.trim() }, shown);
    return [
      mine(0, "buy", buys), size(1, "bid", bid, t("Buy at {price}", { price })), cell(2, { class: `price ${style}` }, price),
      size(3, "ask", ask, t("Sell at {price}", { price })), mine(4, "sell", sells),
    ];
  }

  /**
   * A trade changes a row or two, so the others are left as they are.
   * @param {Instrument} i
   */
  function rows(i) {
    lines = new Map(looks(i, orders, rungs, cursor).map((look, n) => {
      const [rung, drawn] = [rungs[n], JSON.stringify(look)];
      const { row, drawn: before } = lines.get(rung) ?? { row: keep(h("tr")) };
      if (drawn !== before) {
        [row.dataset.price, row.className] = [look.price, look.gap ? "gap" : ""];
        show(row, cells(rung, look));
      }
      return [rung, { row, drawn }];
    }));
    return [...lines.values()].map(({ row }) => row);
  }

  function draw() {
    const i = instrument;
    if (!i) return;
    const [own, focused] = [orders.map((o) => ticksOf(i, o.price)), body.contains(document.activeElement)];
    if (atVWAP) rungs = i.trading.vwap ? [ticksOf(i, i.trading.vwap)] : [];
    else if (!rungs.length || (!held() && !scrolled && !showMarket(rungs.slice(1, -1), i, own, Math.floor(count / 6)))) rungs = chooseRungs(i, own, count);
    if (!rungs.includes(cursor.rung)) cursor.rung = (i.bids[0] && rungs.find((rung) => rung <= ticksOf(i, i.bids[0].price))) ?? rungs[rungs.length >> 1];
    show(notice, rungs.length > 0 && (scrolled || !showMarket(rungs, i, own, 1)) &&
      h("button", { type: "button", class: "small primary", onclick: centre }, t("Back to the market")));
    show(body, !rungs.length ? empty(t("There is no price yet.")) : h("table", { role: "grid", "aria-label": t("Price ladder") },
      h("thead", null, h("tr", null, columns.map((title) => h("th", { scope: "col" }, title)))), h("tbody", null, rows(i))));
    if (focused && !body.contains(document.activeElement)) focus(); // Its row has gone.
  }

  function focus() {
    /** @type {HTMLElement | null} */ (body.querySelector("[tabindex='0']"))?.focus();
  }

  function centre() {
    const focused = element.contains(document.activeElement);
    [rungs, scrolled, cursor.rung] = [[], false, 0n];
    draw();
    if (focused) focus();
  }

  /** @param {boolean} up */
  function scroll(up) {
    if (!atVWAP && rungs.length) [rungs, scrolled] = [shifted(rungs, up), true];
  }

  body.addEventListener("keydown", (event) => {
    const [down, right] = [{ ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 }[event.key] ?? 0, { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0];
    const presses = event.key === "Enter" || event.key === " ";
    if (!down && !right && !presses) return;
    event.preventDefault();
    pressing = presses;
    for (let n = 0; n < Math.abs(down); n++) {
      if (rungs[rungs.indexOf(cursor.rung) + Math.sign(down)] === undefined) scroll(down < 0);
      cursor.rung = rungs[rungs.indexOf(cursor.rung) + Math.sign(down)] ?? cursor.rung;
    }
    cursor.column = Math.max(0, Math.min(4, cursor.column + right));
    draw();
    focus();
  });
  // It acts when the key comes up. The focus then moves to the ticket, where the same Enter would send the order.
  body.addEventListener("keyup", () => {
    if (pressing) press(cursor.rung, cursor.column);
    pressing = false;
  });
  body.addEventListener("wheel", (event) => {
    if (event.ctrlKey || document.documentElement.scrollHeight > innerHeight) return; // It zooms, or scrolls the page.
    event.preventDefault();
    for (wheel += event.deltaY; Math.abs(wheel) >= rowHeight; wheel -= Math.sign(wheel) * rowHeight) scroll(wheel < 0);
    draw();
  }, { passive: false });
  body.addEventListener("pointerenter", () => (pointed = true));
  body.addEventListener("pointerleave", () => {
    pointed = false;
    setTimeout(draw); // A finger leaves before its click comes.
  });
  new ResizeObserver(([{ contentRect }]) => {
    const fits = Math.max(5, Math.floor(contentRect.height / (parseFloat(getComputedStyle(body).getPropertyValue("--rung")) || rowHeight)) - 1);
    if (fits === count) return;
    count = fits;
    centre();
  }).observe(body);

  const element = keep(h("div", { class: "price-ladder" }, body, notice));
  return {
    element, centre, focus,
    /** @type {(state: import("./types.js").State, i: Instrument) => void} */
    update(state, i) {
      const post = state.listing.phase === "post-trading";
      if (i.symbol !== instrument?.symbol || i.tick !== instrument.tick || post !== atVWAP) [rungs, scrolled] = [[], false];
      [instrument, atVWAP] = [i, post];
      orders = state.orders.filter((o) => o.instrument === i.symbol && o.status === "resting");
      draw();
    },
  };
}
