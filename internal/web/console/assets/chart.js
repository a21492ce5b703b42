// @ts-check
// The chart of a trading session: its price, the VWAP so far, and the volume. Figures become numbers only to be placed.
import { empty, h, keep, show, styles, svg, text } from "./kit/dom.js";
import { clock, grouped } from "./kit/format.js";
import { t } from "./words/chart.js";

await styles("chart.css");

/**
 * @typedef {{time: string, high: string, low: string, last: string, vwap?: string, volume?: number | string}} Bar a dealer's client gets neither of the last two
 *
 * @typedef {object} Session
 * @property {Bar[] | null} [bars] oldest first
 * @property {number} [barMillis]
 * @property {string | number} tick
 * @property {{price: string, style: string}[]} [levels] to mark, such as one's own orders
 * @property {string[]} [quote] prices that are marked, and kept in view
 */

const [right, top, axis] = [62, 8, 20];

/** @param {number} rough */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((n) => n * power >= rough) ?? 10);
}

/**
 * Says where times and prices lie in a plot.
 * @param {Bar[]} bars
 * @param {Session} session
 * @param {number} width
 * @param {number} bottom
 */
function scales(bars, { barMillis = 1000, tick, quote = [] }, width, bottom) {
  const times = bars.map((b) => Date.parse(b.time));
  const [from, to] = [times[0], Math.max(times[times.length - 1], times[0] + 20 * barMillis)];
  const prices = [...bars.flatMap((b) => [b.low, b.high, b.vwap ?? b.last]), ...quote].map(Number);
  const margin = Math.max((Math.max(...prices) - Math.min(...prices)) / 10, 2 * Number(tick));
  const [low, high] = [Math.min(...prices) - margin, Math.max(...prices) + margin];
  const barWidth = (width * barMillis) / (to - from + barMillis);
  const xs = times.map((time) => barWidth / 2 + ((time - from) / (to - from)) * (width - barWidth));
  /** @param {string | number} price */
  const y = (price) => Math.round(10 * (bottom - ((Number(price) - low) / (high - low)) * (bottom - top))) / 10;
  return { from, to, low, high, barWidth, xs, y };
}

/**
 * @param {Bar[]} bars
 * @param {Session} session
 * @param {{width: number, height: number}} size
 * @param {number | undefined} pointer how far from the left it is
 */
function plot(bars, session, size, pointer) {
  const [width, floor] = [size.width - right, size.height - axis];
  const sized = bars[0].volume !== undefined;
  const volumeHeight = sized ? Math.round(floor / 6) : 0;
  const bottom = floor - volumeHeight - 8;
  const { from, to, low, high, barWidth, xs, y } = scales(bars, session, width, bottom);
  const [last, lastX, most] = [bars[bars.length - 1], xs[xs.length - 1], Math.max(...bars.map((b) => Number(b.volume)))];
  const pointed = pointer === undefined ? -1 : Math.max(0, xs.findLastIndex((x) => x - barWidth / 2 <= pointer));

  // A price stands until the next bar: a slope across a quiet spell would show prices at which nothing traded.
  /** @param {"last" | "vwap"} key */
  const points = (key) => bars.map((b, i) => `${xs[i]},${y(b[key] ?? b.last)} ${Math.max(xs[i], (xs[i + 1] ?? 0) - barWidth)},${y(b[key] ?? b.last)}`).join(" ");
  /** @type {(style: string, price: string | number) => SVGElement} */
  const across = (style, price) => svg("line", { class: style, x1: 0, x2: width, y1: y(price), y2: y(price) });

  const step = Math.max(roundStep(((high - low) * 36) / (bottom - top)), Number(session.tick));
  const rules = Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 }, (_, i) => (Math.ceil(low / step) + i) * step);
  const decimals = last.last.split(".")[1]?.length ?? 0;
  const stamps = width < 420 ? [0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1];
  const volumes = bars.map((b, i) => `M${xs[i]},${floor}v${-Math.max((volumeHeight * Number(b.volume)) / most, 1)}`);
  const span = { from: clock(from), to: clock(last.time), price: grouped(last.last) };
  const label = sized ? t("Price and volume from {from} to {to}. The last price is {price}.", span) : t("Price from {from} to {to}. The last price is {price}.", span);
  const picture = svg("svg", { viewBox: `0 0 ${size.width} ${size.height}`, role: "img", "aria-label": label },
    svg("g", null, rules.map((price) => [
      across("rule", price),
      Math.abs(y(price) - y(last.last)) > 14 && svg("text", { x: width + 8, y: y(price) + 4 }, grouped(price.toFixed(decimals))),
    ])),
    svg("polygon", { class: "area", points: `${xs[0]},${bottom} ${points("last")} ${lastX},${bottom}` }),
    svg("path", { class: "range", d: bars.map((b, i) => `M${xs[i]},${y(b.low)}V${y(b.high)}`).join("") }),
    sized && svg("path", { class: "volume", "stroke-width": Math.max(barWidth * 0.7, 1), d: volumes.join("") }),
    svg("g", null, session.levels?.map(({ price, style }) => Number(price) > low && Number(price) < high && across(`level ${style}`, price))),
    svg("g", null, session.quote?.map((price) => across("vwap", price))),
    sized && svg("polyline", { class: "vwap", points: points("vwap") }),
    svg("polyline", { class: "line", points: points("last") }),
    svg("circle", { class: "last", cx: lastX, cy: y(last.last), r: 3 }),
    svg("rect", { class: "last", x: width + 3, y: y(last.last) - 9, width: right - 3, height: 18, rx: 3 }),
    svg("text", { class: "on-last", x: width + 8, y: y(last.last) + 4 }, grouped(last.last)),
    stamps.map((share) => svg("text", { x: share * width, y: size.height - 4, "text-anchor": ["start", "end"][share] ?? "middle" },
      clock(from + share * (to - from)))),
    pointed >= 0 && svg("line", { class: "pointer", x1: xs[pointed], x2: xs[pointed], y1: 0, y2: floor }));
  return { picture, bar: bars[pointed] ?? last };
}

/** Returns a chart that fills its parent's width. Its height is the CSS variable --chart-height. */
export function createChart() {
  const [legend, canvas] = [h("div", { class: "legend" }), h("div", { class: "canvas" })];
  /** @type {Session | undefined} */
  let session;
  /** @type {number | undefined} */
  let pointer;
  let size = { width: 0, height: 0 };

  function redraw() {
    if (!session?.bars?.length) {
      show(legend);
      return show(canvas, session && empty(t("No trade yet today.")));
    }
    if (size.width < 2 * right || size.height < 3 * axis) return;
    const { picture, bar } = plot(session.bars, session, size, pointer);
    show(canvas, picture);
    show(legend, text("key-price", `${t("Price")} ${grouped(bar.last)}`), bar.vwap && text("key-vwap", `${t("VWAP")} ${grouped(bar.vwap)}`),
      session.quote?.length ? text("key-vwap", `${t("Quote")} ${session.quote.map(grouped).join(" / ")}`) : "",
      pointer !== undefined && [bar.volume && text("dim", `${t("Volume")} ${grouped(bar.volume)}`), text("dim", clock(bar.time))]);
  }

  for (const type of /** @type {const} */ (["pointermove", "pointerleave"])) {
    canvas.addEventListener(type, (event) => {
      pointer = type === "pointermove" ? event.clientX - canvas.getBoundingClientRect().left : undefined;
      redraw();
    });
  }
  new ResizeObserver(([{ contentRect }]) => {
    size = contentRect;
    redraw();
  }).observe(canvas);

  return {
    element: keep(h("div", { class: "price-chart" }, legend, canvas)),
    /** @param {Session} latest */
    draw(latest) {
      session = latest;
      redraw();
    },
  };
}
