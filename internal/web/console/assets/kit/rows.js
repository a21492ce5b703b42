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
