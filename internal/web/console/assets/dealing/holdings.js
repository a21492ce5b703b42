// @ts-check
// An account's positions and pending orders, for its client and for its dealer.
import { h, tag, text } from "../kit/dom.js";
import { dateTime, signed } from "../kit/format.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/dealing.js";
import { captioned } from "./captions.js";

/**
 * @typedef {import("./types.js").Position} Position
 * @typedef {import("./types.js").Order} Order
 * @typedef {import("../kit/dom.js").Child} Child
 */

/** @type {import("../kit/rows.js").Column<import("./types.js").Holding>[]} */
const heading = [
  { key: "instrument", title: t("Instrument") }, { key: "side", title: t("Side"), cell: (row) => text(row.side, term(row.side)) },
  { key: "qty", title: t("Quantity"), figure: true },
];
const levels = [{ key: "sl", title: t("Stop-loss"), figure: true }, { key: "tp", title: t("Take-profit"), figure: true }];

/** @param {((position: Position) => Child) | false} buttons */
export const positionTable = (buttons) => table(/** @type {import("../kit/table.js").Spec<Position>} */ ({
  label: t("Positions"), key: (p) => p.id, sort: "opened", size: 10, none: t("There is no open position."), rowClass: () => "holding",
  columns: captioned(/** @type {import("../kit/rows.js").Column<Position>[]} */ ([
    ...heading, { key: "profit", title: t("Profit"), figure: true, cell: (p) => h("strong", null, signed(p.profit)) },
    { key: "open_price", title: t("Opened at"), figure: true }, { key: "price", title: t("Now"), figure: true }, ...levels,
    { key: "opened", title: t("Since"), cell: (p) => [dateTime(p.opened), p.aged && tag("warn", t("over 30 days"))] },
  ]), buttons),
}));

/** @param {((order: Order) => Child) | false} buttons */
export const orderTable = (buttons) => table(/** @type {import("../kit/table.js").Spec<Order>} */ ({
  label: t("Pending orders"), key: (o) => o.id, sort: "instrument", size: 10, none: t("There is no pending order."), rowClass: () => "holding",
  columns: captioned(/** @type {import("../kit/rows.js").Column<Order>[]} */ ([
    ...heading, { key: "type", title: t("Type"), cell: (o) => term(o.type) },
    { key: "price", title: t("Price"), figure: true }, { key: "stop", title: t("Stop price"), figure: true }, ...levels,
    { key: "expires", title: t("Expires"), cell: (o) => (o.expires ? dateTime(o.expires) : "–") },
  ]), buttons),
}));
