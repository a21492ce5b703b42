// @ts-check
// What has happened to an account, and its statement.
import { download, downloadLink, withQuery } from "../kit/api.js";
import { h, keep, text } from "../kit/dom.js";
import { field } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { dateTime, grouped, isoDate, signed } from "../kit/format.js";
import { address } from "../kit/session.js";
import { table } from "../kit/table.js";
import { language } from "../kit/words.js";
import { t } from "../words/dealing.js";
import { captioned } from "./captions.js";
import { details, what } from "./sentences.js";

/**
 * @typedef {import("./types.js").Line} Line
 * @typedef {{member?: string, account?: string}} Named empty for the login's own
 */

/** @type {(key: string, title: string) => import("../kit/rows.js").Column<Line>} */
const figureColumn = (key, title) => ({ key, title, figure: true, cell: (line) => (line[key] ? grouped(line[key]) : "") });

/**
 * @param {Named} named
 * @param {((line: Line) => import("../kit/dom.js").Child) | false} [buttons]
 */
export function historyTable(named, buttons) {
  const [from, to] = [["from", t("From")], ["to", t("To")]].map(([name, label]) => field({ name, label, type: "date", changed: () => lines.restart() }));
  /** @type {ReturnType<typeof table<Line>>} */
  const lines = table({
    label: t("History"), path: "dealing/history", query: () => ({ ...named, from: from.input.value, to: to.input.value }), size: 10, exports: true,
    key: (line) => JSON.stringify(line), tools: [from.element, to.element], none: t("Nothing has happened in those days."),
    rowClass: () => "holding line",
    columns: captioned(/** @type {import("../kit/rows.js").Column<Line>[]} */ ([
      { key: "time", title: t("Time"), cell: (line) => dateTime(line.time) }, figureColumn("entry", t("No.")),
      { key: "kind", title: t("What"), wrap: true, cell: (line) => [h("strong", null, what(line)), " ", text("dim", details(line))] },
      { key: "price", title: t("Price"), figure: true, cell: (line) => (line.entry && line.price ? grouped(line.price) : "") },
      {
        key: "exchange_bid", title: t("On the exchange"), figure: true,
        cell: (line) => line.exchange_bid && text(line.earlier_quote && "dim", `${grouped(line.exchange_bid)} / ${grouped(line.exchange_ask)}`),
      },
      figureColumn("markup", t("Markup")),
      { key: "change", title: t("Amount"), figure: true, cell: (line) => (line.change ? signed(line.change) : "") }, figureColumn("balance", t("Balance")),
    ]), buttons),
  });
  return lines;
}

/**
 * @param {Named} named
 * @param {string} now
 */
export function statementForm(named, now) {
  const today = isoDate(now);
  /** @param {Record<string, string>} days */
  const read = (days) => open(address(withQuery("dealing/statement.html", { ...named, ...days, lang: language })), "_blank", "noopener");
  return keep(h("div", { class: "stack" },
    h("p", { class: "hint" }, t("The statement sets each deal, stop-out and swap beside the exchange's best prices at that moment and the dealer's markup.")),
    form({
      label: t("Statement"), keeps: true,
      fields: [
        field({ name: "from", label: t("From"), type: "date", required: true, value: `${today.slice(0, 8)}01` }),
        field({ name: "to", label: t("To"), type: "date", required: true, value: today }),
      ],
      actions: [
        { label: t("Read it"), style: "primary", run: read },
        { label: t("Save the signed file"), run: (days) => download("dealing/statement", { ...named, ...days }) },
      ],
    }),
    h("p", { class: "hint" }, t.rich("The exchange signs the file, and not the dealer. Anyone can check it against {key}, with {command}.", {
      key: downloadLink(t("the exchange's public key"), "audit.pub"), command: h("code", { lang: "en" }, "luma dealing verify FILE --key audit.pub"),
    }))));
}
