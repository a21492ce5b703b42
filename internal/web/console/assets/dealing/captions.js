// @ts-check
// On a phone each row of an account's tables is a card, whose cells need their columns' titles.
import { h } from "../kit/dom.js";
import { grouped } from "../kit/format.js";

/**
 * @template R
 * @param {import("../kit/rows.js").Column<R>[]} columns
 * @param {((row: R) => import("../kit/dom.js").Child) | false} [buttons]
 * @returns {import("../kit/table.js").Spec<R>["columns"]}
 */
export const captioned = (columns, buttons) => [
  ...columns.map((column) => ({
    ...column,
    /** @param {R} row */
    cell(row) {
      const value = Object(row)[column.key];
      const content = column.cell ? column.cell(row) : column.figure ? grouped(value) : value;
      return content && [h("span", { class: "caption", "aria-hidden": true }, column.title), content];
    },
  })),
  buttons && { key: "actions", title: "", cell: buttons },
];
