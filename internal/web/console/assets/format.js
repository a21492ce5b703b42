import { text } from "./dom.js";

// Money arrives as decimal text and is shown as that text. It becomes a number only to place a mark on a chart.
export function grouped(figure) {
  if (figure == null || figure === "") return "–";
  const [whole, fraction] = String(figure).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",").replace("-", "−") + (fraction ? `.${fraction}` : "");
}

export const isZero = (figure) => !/[1-9]/.test(figure);

export const signed = (figure) => text(figure.startsWith("-") ? "bad" : isZero(figure) ? "dim" : "", grouped(figure));

let zone = "UTC";

export const useZone = (name) => (zone = name || "UTC");

export const clock = (time) => new Date(time).toLocaleTimeString("en-GB", { timeZone: zone });

export const date = (time) => new Date(time).toLocaleDateString("sv-SE", { timeZone: zone });

export function span(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return hours ? `${hours} h ${minutes} min` : minutes ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}
