// @ts-check
// Figures and times as the reader's language writes them. Money arrives as decimal text, and never becomes a float.
import { t } from "../words/kit.js";
import { text } from "./dom.js";
import { marks, units } from "./figures.js";
import { language } from "./words.js";

/**
 * @typedef {string | number | bigint} Figure
 * @typedef {string | number | Date} Time
 */

/** @param {Figure | null | undefined} figure */
export function grouped(figure) {
  if (figure == null || figure === "") return "–";
  const [, minus, whole, fraction] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(String(figure)) ?? [];
  if (!whole) return String(figure);
  return (minus && "−") + whole.replace(/\B(?=(\d{3})+$)/g, marks.group) + (fraction ? marks.point + fraction : "");
}

/** @param {Figure | null | undefined} figure */
export const isZero = (figure) => !/[1-9]/.test(String(figure));

/** @param {Figure | null | undefined} figure */
export const signed = (figure) => text(isZero(figure) ? "dim" : String(figure).startsWith("-") && "bad", grouped(figure));

/** @param {Figure | null | undefined} figure */
export const percent = (figure) => (figure == null || figure === "" ? "–" : `${grouped(figure)}${language === "ru" ? "\u00a0" : ""}%`);

/**
 * Orders two figures exactly.
 * @param {Figure} a
 * @param {Figure} b
 */
export function compare(a, b) {
  const decimals = Math.max(String(a).length, String(b).length);
  return Math.sign(Number(units(a, decimals) - units(b, decimals)));
}

/** @param {string} timeZone */
const calendarOf = (timeZone) => new Intl.DateTimeFormat("en-GB", {
  timeZone, hourCycle: "h23", year: "numeric", month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit", second: "2-digit",
});

let [zone, calendar] = ["UTC", calendarOf("UTC")];

/** @param {string | undefined} name the market's time zone, in which all times are shown */
export function useZone(name) {
  if (name && name !== zone) [zone, calendar] = [name, calendarOf(name)];
}

/** @param {Time} time */
const parts = (time) => Object.fromEntries(calendar.formatToParts(new Date(time)).map((part) => [part.type, part.value]));

/** @param {Time} time */
export function clock(time) {
  const { hour, minute, second } = parts(time);
  return `${hour}:${minute}:${second}`;
}

/** @param {Time} time */
export const clockMillis = (time) => clock(time) + marks.point + String(new Date(time).getUTCMilliseconds()).padStart(3, "0");

/**
 * Returns the market's date at a time, as the API writes dates. A date is returned as it is.
 * @param {Time} time
 */
export function isoDate(time) {
  if (typeof time === "string" && /^\d{4}-\d\d-\d\d$/.test(time)) return time;
  const { year, month, day } = parts(time);
  return `${year}-${month}-${day}`;
}

const months = {
  en: "January February March April May June July August September October November December",
  hy: "հունվար փետրվար մարտ ապրիլ մայիս հունիս հուլիս օգոստոս սեպտեմբեր հոկտեմբեր նոյեմբեր դեկտեմբեր",
  ru: "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
}[language].split(" ");

/** @param {Time | null | undefined} time a time, or a date such as "2026-12-21" */
export function date(time) {
  if (!time) return "–";
  const [year, month, day] = isoDate(time).split("-");
  return language === "en" ? `${Number(day)} ${months[Number(month) - 1]?.slice(0, 3)} ${year}` : `${day}.${month}.${year}`;
}

/** @param {Time} time */
export const dateTime = (time) => `${date(time)}, ${clock(time)}`;

/** @param {string} iso such as "2026-12" */
export function month(iso) {
  const [year, name] = [iso.slice(0, 4), months[Number(iso.slice(5, 7)) - 1]];
  return { en: `${name} ${year}`, hy: `${year} թ. ${name}`, ru: `${name} ${year} г.` }[language];
}

/** @param {number} millis */
export function span(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  const [h, m, s] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return h ? t("{h} h {m} min", { h, m }) : m ? t("{m} min {s} s", { m, s }) : t("{s} s", { s });
}
