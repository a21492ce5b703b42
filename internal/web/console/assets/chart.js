import { empty, svg } from "./dom.js";
import { clock, grouped } from "./format.js";

const [width, height, right, top, volumeHeight, axis] = [720, 500, 64, 26, 80, 22];
const [plotWidth, plotBottom] = [width - right, height - axis - volumeHeight - 12];

function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((n) => n * power >= rough);
}

// chart draws the trading session: its price, the VWAP so far, and the volume.
export function chart(bars, barMillis, tick) {
  if (!bars?.length) return empty("No trade yet today.");
  const times = bars.map((b) => Date.parse(b.time));
  const [from, to] = [times[0], Math.max(times.at(-1), times[0] + 20 * barMillis)];
  const prices = bars.flatMap((b) => [Number(b.last), Number(b.vwap)]);
  const margin = Math.max((Math.max(...prices) - Math.min(...prices)) / 10, 2 * tick);
  const [low, high] = [Math.min(...prices) - margin, Math.max(...prices) + margin];
  const barWidth = (plotWidth * barMillis) / (to - from + barMillis);
  const x = (time) => barWidth / 2 + ((time - from) / (to - from)) * (plotWidth - barWidth);
  const y = (price) => plotBottom - ((price - low) / (high - low)) * (plotBottom - top);
  const point = (time, price) => `${x(time).toFixed(1)},${y(Number(price)).toFixed(1)}`;
  // A price stands until the next bar: a slope across a quiet spell would show prices at which nothing traded.
  const points = (key) => bars.flatMap((b, i) => [
    point(times[i], b[key]), point(Math.max(times[i], (times[i + 1] ?? 0) - barMillis), b[key]),
  ]).join(" ");

  const [step, decimals, rules] = [Math.max(roundStep((high - low) / 7), tick), bars[0].last.split(".")[1].length, []];
  for (let price = Math.ceil(low / step) * step; price < high; price += step) {
    rules.push(svg("line", { class: "rule", x1: 0, x2: plotWidth, y1: y(price), y2: y(price) }),
      svg("text", { x: plotWidth + 8, y: y(price) + 4 }, price.toFixed(decimals)));
  }
  const [most, last] = [Math.max(...bars.map((b) => b.volume)), bars.at(-1)];
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Price and volume" },
    rules,
    svg("polygon", { class: "area", points: `${x(from)},${plotBottom} ${points("last")} ${x(times.at(-1))},${plotBottom}` }),
    svg("polyline", { class: "line", points: points("last") }),
    svg("polyline", { class: "vwap", points: points("vwap") }),
    svg("circle", { class: "dot", cx: x(times.at(-1)), cy: y(Number(last.last)), r: 3.5 }),
    bars.map((b, i) => {
      const tall = Math.max((volumeHeight * b.volume) / most, 1);
      return svg("rect", { class: "volume", x: x(times[i]) - barWidth * 0.4, width: barWidth * 0.8, y: height - axis - tall, height: tall },
        svg("title", null, `${clock(b.time)}: ${grouped(b.volume)} at ${b.low} to ${b.high}`));
    }),
    svg("text", { x: plotWidth + 8, y: height - axis - volumeHeight + 8 }, grouped(most)),
    [0, 0.25, 0.5, 0.75, 1].map((share) => svg("text",
      { x: share * plotWidth, y: height - 5, "text-anchor": share === 0 ? "start" : share === 1 ? "end" : "middle" },
      clock(from + share * (to - from)))),
    svg("text", { class: "key-price", x: 0, y: 14 }, `— Price ${last.last}`),
    svg("text", { class: "key-vwap", x: 110, y: 14 }, `- - VWAP ${last.vwap}`));
}
