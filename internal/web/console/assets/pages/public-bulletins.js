// @ts-check
// The public page's requests, and its card of past bulletins.
import { withQuery } from "../kit/api.js";
import { card, h, keep, show, text } from "../kit/dom.js";
import { Failure, answerOf } from "../kit/failure.js";
import { choice } from "../kit/fields.js";
import { date, grouped, isZero } from "../kit/format.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { t } from "../words/public.js";

/**
 * @typedef {import("../kit/api.js").Query} Query
 * @typedef {{instrument: string, session: string, change: string, change_percent: string}} Line
 */

/** @type {(path: string, query?: Query) => string} */
const address = (path, query) => new URL(withQuery(`../api/v1/public/${path}`, query), import.meta.url).href;

/** @type {(path: string, query?: Query, patience?: number) => Promise<any>} */
export const read = (path, query, patience = 5000) => answerOf(fetch(address(path, query), { signal: AbortSignal.timeout(patience) }));

/** @type {(label: string, path: string, query?: Query) => import("../kit/dom.js").Child} */
export const files = (label, path, query) =>
  [h("a", { href: address(path, { ...query, format: "csv" }) }, `${label}, CSV`), h("a", { href: address(path, query) }, `${label}, JSON`)];

/** @param {string | undefined} figure */
export function change(figure) {
  if (!figure || isZero(figure)) return text("dim", grouped(figure));
  return figure.startsWith("-") ? text("bad", grouped(figure)) : text("good", `+${grouped(figure)}`);
}

export function bulletins() {
  const day = choice({ name: "date", label: t("Date"), options: [], changed: load });
  const [links, waiting] = [h("div"), h("p", { class: "hint", role: "status" })];
  const lines = table(/** @type {import("../kit/table.js").Spec<Line>} */ ({
    label: t("Past bulletins"), key: (l) => l.instrument + l.session, tools: day.element, none: " ",
    columns: [
      { key: "instrument", title: t("Instrument") }, { key: "session", title: t("Session"), cell: (l) => term(l.session) },
      { key: "vwap", title: t("VWAP"), figure: true }, { key: "change", title: t("Change"), figure: true, cell: (l) => change(l.change) },
      { key: "change_percent", title: `${t("Change")}, %`, figure: true, cell: (l) => change(l.change_percent) },
      ...Object.entries({
        open: t("Opening"), close: t("Closing"), high: t("High"), low: t("Low"), demand: t("Demand"), supply: t("Supply"),
        trades: t("Trades"), volume: t("Volume"), turnover: `${t("Turnover")}, AMD`,
      }).map(([key, title]) => ({ key, title, figure: true })),
    ],
  }));
  /** @type {string[]} */
  let dates = [];
  /** @type {string | undefined} the market's date when they were listed */
  let listedOn = "never";
  let [loaded, loading] = ["", ""];

  async function load() {
    const wanted = day.input.value;
    if (!wanted || wanted === loaded || wanted === loading) return;
    [loaded, loading] = ["", wanted];
    lines.set([]);
    show(links);
    show(waiting, t("Loading…"));
    const bulletin = await patiently(`bulletins/${wanted}`);
    if (loading !== wanted) return;
    loading = "";
    if (!bulletin) return;
    loaded = wanted;
    lines.set(bulletin.lines);
    show(waiting);
    show(links, h("p", { class: "files" }, files(date(wanted), `bulletins/${wanted}`)));
  }

  /**
   * Returns nothing if the node has not answered. It is asked again with the next prices.
   * @param {string} path
   */
  const patiently = (path) => read(path, undefined, 60000).catch((failure) => (failure instanceof Failure ? undefined : Promise.reject(failure)));

  return {
    element: keep(card(t("Past bulletins"), lines.element, waiting, links)),
    /**
     * Asks for the list of days at first, and once a day has been settled.
     * @param {{phase: string, date?: string}} market
     */
    async follow(market) {
      if (listedOn !== market.date || (market.phase === "idle" && market.date && !dates.includes(market.date))) {
        const [list, chosen] = [await patiently("bulletins"), day.input.value !== dates[0] && day.input.value];
        if (!list) return;
        [dates, listedOn] = [list.dates, market.date];
        day.offer(dates.map((each) => [each, date(each)]));
        day.set(chosen || (dates[0] ?? ""));
        day.element.hidden = !dates.length;
        if (!dates.length) show(waiting, t("No day has been settled yet."));
      }
      await load();
    },
  };
}
