// @ts-check
// Searching and sorting the rows that a table holds in the browser.
import { units } from "./figures.js";
import { date, dateTime, grouped } from "./format.js";
import { term } from "./terms.js";
import { language } from "./words.js";

/**
 * @template R
 * @typedef {object} Column
 * @property {string} key
 * @property {string} title
 * @property {boolean} [figure]
 * @property {(row: R) => string | number | bigint | boolean | null | undefined} [value] to search and sort by; by default row[key]
 * @property {(row: R) => import("./dom.js").Child} [cell] by default the value
 * @property {boolean} [sort] false if it cannot be sorted by
 * @property {boolean} [wrap] its text may take several lines
 */

const [figureForm, dateForm, timeForm] = [/^-?\d+(\.\d{1,18})?$/, /^\d{4}-\d\d-\d\d$/, /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/];
const collator = new Intl.Collator(language, { numeric: true });

/** @type {<R>(column: Column<R>, row: R) => string} */
export const valueOf = (column, row) =>
  String((column.value ? column.value(row) : /** @type {Record<string, unknown>} */ (row)[column.key]) ?? "");

/**
 * Returns a value as the reader is likely to see it, which is what the reader will search for.
 * @param {string} value
 */
function seen(value) {
  if (figureForm.test(value)) return grouped(value);
  if (dateForm.test(value)) return date(value);
  return timeForm.test(value) ? dateTime(value) : term(value);
}

/**
 * Returns the rows that have every word of q.
 * @type {<R>(rows: R[], columns: Column<R>[], q: string) => R[]}
 */
export function search(rows, columns, q) {
  const wanted = q.toLowerCase().split(/\s+/).filter(Boolean);
  if (!wanted.length) return rows;
  return rows.filter((row) => {
    const all = columns.map((column) => valueOf(column, row)).flatMap((value) => [value, seen(value)]).join(" ").toLowerCase();
    return wanted.every((word) => all.includes(word));
  });
}

/**
 * The codes that a column of a route's rows may have, by its key.
 * @type {Record<string, string[]>}
 */
const codes = {
  side: ["buy", "sell"], state: ["issued", "failed", "confirmed", "voided"],
  status: ["resting", "waiting", "addressed", "filled", "cancelled", "expired", "rejected", "busted"],
};

const spacedFigure = /(?<= )[-−]?[1-9]\d{0,2}(?: \d{3})+(?=(?:[,.]\d+)? )/g;
const writtenDate = language === "en" ? /(?<= )(\d\d?) (\p{L}{3}) (\d{4})(?= )/gu : /(?<= )(\d\d?)\.(\d\d)\.(\d{4})(?= )/g;

/**
 * Rewrites a search for a route, which knows nothing of the reader's figures, dates and words.
 * @type {<R>(q: string, columns: Column<R>[]) => string}
 */
export function plainSearch(q, columns) {
  let plain = ` ${q} `.replace(/\s+/g, " ").replace(writtenDate, (typed, day, _, year) => {
    const candidates = Array.from({ length: 12 }, (__, i) => `${year}-${String(i + 1).padStart(2, "0")}-${day.padStart(2, "0")}`);
    return candidates.find((iso) => date(iso).toLowerCase().replace(/^0/, "") === typed.toLowerCase().replace(/^0/, "")) ?? typed;
  });
  if (language !== "en") plain = plain.replace(spacedFigure, (figure) => figure.replaceAll(" ", ""));
  for (const code of columns.flatMap((column) => codes[column.key] ?? [])) plain = plain.replace(new RegExp(` ${term(code)} `, "iu"), ` ${code} `);
  return plain.replaceAll("−", "-").trim();
}

/** @type {(value: string, figure?: boolean) => bigint | string} */
function rank(value, figure) {
  if (figure) return figureForm.test(value) ? units(value, 18) : "";
  const time = timeForm.exec(value);
  return time ? BigInt(Math.floor(Date.parse(value) / 1000)) * 10n ** 18n + units(`0${time[1] ?? ""}`, 18) : value;
}

/**
 * Sorts by a column's key, or by "-key" in descending order. Empty values come last either way.
 * @type {<R>(rows: R[], columns: Column<R>[], by: string) => R[]}
 */
export function sorted(rows, columns, by) {
  const [column, direction] = [columns.find((c) => c.key === by.replace(/^-/, "")), by.startsWith("-") ? -1 : 1];
  if (!column) return rows;
  return rows.map((row) => ({ row, at: rank(valueOf(column, row), column.figure) })).sort(({ at: a }, { at: b }) => {
    if (a === "" || b === "") return Number(a === "") - Number(b === "");
    return direction * (typeof a === "bigint" && typeof b === "bigint" ? Number(a - b) : collator.compare(String(a), String(b)));
  }).map(({ row }) => row);
}
