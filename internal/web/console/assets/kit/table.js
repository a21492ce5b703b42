// @ts-check
// A table with search, sorting and paging. Its rows are given to it, or else it asks a route for one page at a time.
import { t } from "../words/kit.js";
import { downloadLink, get, withQuery } from "./api.js";
import { empty, h, keep, show, text } from "./dom.js";
import { grouped } from "./format.js";
import { explain } from "./notify.js";
import { plainSearch, search, sorted, valueOf } from "./rows.js";

/** @typedef {import("./dom.js").Child} Child */
/**
 * @template R
 * @typedef {import("./rows.js").Column<R>} Column
 */
/**
 * @template R
 * @typedef {object} Spec
 * @property {string} label
 * @property {(row: R) => string | number} key tells a row from every other
 * @property {(Column<R> | false | undefined)[]} columns
 * @property {string} [sort] at first: a column's key, or "-key" for descending
 * @property {number} [size] of a page
 * @property {Child} [none] what to say when there are no rows
 * @property {Child} [tools] to stand beside the search
 * @property {(row: R) => string | false | undefined} [rowClass]
 * @property {boolean} [compact]
 * @property {boolean} [drawnOnce] a row's object never changes, so its line is built once and kept
 * @property {string | (() => string)} [path] of a route that takes q, sort, offset and limit, and answers rows and total
 * @property {() => import("./api.js").Query} [query] the route's other parameters
 * @property {boolean} [exports] the route takes format=csv
 * @property {(answer: any) => unknown} [answered]
 */

const typingPause = 250;

/**
 * @template [R=any]
 * @param {Spec<R>} spec
 */
export function table(spec) {
  const size = spec.size ?? 25;
  let columns = spec.columns.filter((column) => !!column);
  let [sort, offset, turn, timer, shownFor] = [spec.sort ?? "", 0, 0, 0, ""];
  /** @type {R[]} */
  let held = [];
  /** @type {{rows: R[], total: number, offset: number} | undefined} */
  let page;
  /** @type {Child} */
  let fault;

  const finder = keep(h("input", {
    type: "search", name: "q", autocomplete: "off", placeholder: t("Search"), "aria-label": t("Search: {table}", { table: spec.label }),
    oninput() {
      clearTimeout(timer);
      if (spec.path) timer = setTimeout(restart, typingPause);
      else restart();
    },
  }));
  const [pager, body, head] = [h("div", { class: "pager" }), h("div"), keep(h("thead"))];
  /** @type {{columns?: unknown, sort?: string}} */
  let headed = {};
  const element = keep(h("div", { class: spec.compact ? "table compact" : "table" }, h("div", { class: "tools" }, finder, spec.tools, pager), body));

  const path = () => (typeof spec.path === "function" ? spec.path() : spec.path ?? "");
  const query = () => ({ ...spec.query?.(), q: plainSearch(finder.value, columns), sort });
  /** @param {number} total */
  const lastPage = (total) => Math.max(0, Math.ceil(total / size) - 1) * size;

  /** @returns {Promise<void>} */
  async function refresh() {
    if (!spec.path) {
      const rows = sorted(search(held, columns, finder.value), columns, sort);
      offset = Math.min(offset, lastPage(rows.length));
      page = { rows: rows.slice(offset, offset + size), total: rows.length, offset };
      return draw();
    }
    const [mine, asked] = [++turn, withQuery(path(), { ...query(), offset, limit: size })];
    element.classList.toggle("busy", asked !== shownFor);
    try {
      const answer = await get(asked);
      if (mine !== turn) return;
      if (offset > lastPage(answer.total)) return await turnTo(lastPage(answer.total));
      [page, fault] = [{ rows: answer.rows ?? [], total: answer.total, offset }, undefined];
      spec.answered?.(answer);
    } catch (failure) {
      if (mine !== turn) return;
      fault = explain(failure);
      if (asked !== shownFor) page = undefined; // Those rows answer another question.
    }
    shownFor = asked;
    element.classList.remove("busy");
    draw();
  }

  /** @param {number} to */
  function turnTo(to) {
    offset = to;
    return refresh();
  }
  const restart = () => turnTo(0);

  /** @param {Column<R>} column */
  function heading({ key, title, figure, sort: sortable }) {
    const order = sort === key ? "ascending" : sort === `-${key}` && "descending";
    const onclick = () => {
      sort = order === "ascending" ? `-${key}` : key;
      restart();
    };
    return h("th", { key, scope: "col", class: figure && "figure", "aria-sort": order },
      !title ? text("unseen", t("Actions")) : sortable === false ? title : h("button", { type: "button", onclick }, title));
  }

  /** @param {R} row */
  const line = (row) => h("tr", { key: spec.key(row), class: spec.rowClass?.(row) }, columns.map((column) =>
    h("td", { class: column.figure ? "figure" : column.wrap && "wrap" },
      column.cell ? column.cell(row) : column.figure ? grouped(valueOf(column, row)) : valueOf(column, row))));

  /** @type {WeakMap<object, HTMLElement>} */
  const lines = new WeakMap();
  /** @param {R} row */
  function keptLine(row) {
    const made = lines.get(Object(row)) ?? keep(line(row));
    lines.set(Object(row), made);
    return made;
  }

  /** @param {{rows: R[], total: number, offset: number}} shown */
  function paging({ rows, total, offset: from }) {
    /** @type {(sign: string, label: string, to: number) => Child} */
    const step = (sign, label, to) => total > size &&
      h("button", { type: "button", "aria-label": label, title: label, "aria-disabled": to === from, onclick: () => to === from || turnTo(to) }, sign);
    return [
      spec.exports && downloadLink(t("Export CSV"), path(), { ...query(), format: "csv" }),
      step("«", t("First page"), 0), step("‹", t("Previous page"), Math.max(0, from - size)),
      text("dim", t("{from}–{to} of {total}", { from: grouped(from + 1), to: grouped(from + rows.length), total: grouped(total) })),
      step("›", t("Next page"), Math.min(lastPage(total), from + size)), step("»", t("Last page"), lastPage(total)),
    ];
  }

  function draw() {
    const q = finder.value.trim();
    finder.hidden = !spec.path && !held.length && !q && document.activeElement !== finder;
    show(pager, page && page.total > 0 && paging(page));
    if (headed.columns !== columns || headed.sort !== sort) show(head, h("tr", null, columns.map(heading)));
    headed = { columns, sort };
    show(body,
      fault && h("p", { key: "fault", class: "error", role: "alert" }, fault),
      page && page.rows.length > 0 && h("div", { class: "scroll", role: "group", tabindex: 0, "aria-label": spec.label },
        h("table", { "aria-label": spec.label }, head, h("tbody", null, page.rows.map(spec.drawnOnce ? keptLine : line)))),
      page?.rows.length === 0 && empty(q ? t("Nothing matches the search.") : spec.none ?? t("There is nothing here.")),
      !page && !fault && empty(t("Loading…")));
  }

  draw();
  return {
    element, refresh, restart, query,
    /**
     * Gives the table its rows, and perhaps other columns.
     * @type {(rows: R[] | null | undefined, others?: Spec<R>["columns"]) => void}
     */
    set(rows, others) {
      [held, columns] = [rows ?? [], others?.filter((column) => !!column) ?? columns];
      refresh();
    },
    /** @param {string} q */
    find(q) {
      finder.value = q;
      return restart();
    },
  };
}
