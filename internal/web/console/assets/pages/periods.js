// @ts-check
// The supervisor's report of a period, which the node makes in the background.
import { downloadLink, get } from "../kit/api.js";
import { card, empty, facts, h, keep, show } from "../kit/dom.js";
import { field } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { date, grouped } from "../kit/format.js";
import { explain } from "../kit/notify.js";
import { table } from "../kit/table.js";
import { english } from "../kit/terms.js";
import { t } from "../words/records.js";
import { progress, settledDays, viewLink } from "./days.js";

/**
 * @typedef {object} Period
 * @property {string} from
 * @property {string} to
 * @property {boolean} ready
 * @property {number} percent
 * @property {{trades: number, turnover: string, corrections: number, failed_payments: number, alerts: number, open_alerts: number, deals?: number, stop_outs?: number}} totals
 * @property {{used_for: string}[]} days
 * @property {{name: string, size: number}[]} files
 * @property {string[]} [checks]
 */

/** @type {import("../kit/page.js").Page} */
export default {
  async open() {
    const [latest] = await settledDays();
    if (!latest) return { element: card("", empty(t("No day has been settled yet."))) };
    const from = field({ name: "from", label: t("First day"), type: "date", required: true, value: `${latest.slice(0, 8)}01` });
    const to = field({
      name: "to", label: t("Last day"), type: "date", required: true, value: latest,
      check: (last) => (last < from.input.value ? t("The last day is before the first.") : undefined),
    });
    const result = h("div", { class: "stack" });
    const files = table({
      label: t("Files"), key: (f) => f.path,
      columns: [{ key: "name", title: t("File"), cell: (f) => downloadLink(f.name, f.path) }, { key: "size", title: t("Bytes"), figure: true }],
    });
    let awaited = "";

    /** @type {(p: Period, path: string) => void} */
    function draw(p, path) {
      const title = `${date(p.from)} – ${date(p.to)}`;
      awaited = p.ready ? "" : path;
      if (!p.ready) return show(result, card(title, progress(t("Making the report"), p.percent)));
      files.set(p.files.map((f) => ({ ...f, path: `${path}/${f.name}` })));
      show(result, card(title,
        facts([
          [t("Settled days"), grouped(p.days.filter((d) => d.used_for === "period").length)], [t("Trades"), grouped(p.totals.trades)],
          [t("Turnover, AMD"), grouped(p.totals.turnover)], [t("Corrections"), grouped(p.totals.corrections)],
          [t("Failed payments"), grouped(p.totals.failed_payments)], [t("Alerts"), grouped(p.totals.alerts)], [t("Open alerts"), grouped(p.totals.open_alerts)],
          Boolean(p.totals.deals) && [t("Deals of dealers' clients"), grouped(p.totals.deals)], Boolean(p.totals.deals) && [t("Stop-outs"), grouped(p.totals.stop_outs ?? 0)],
        ]),
        p.checks?.map((check) => h("p", { class: "warn" }, t("Check:"), " ", english(check))),
        h("div", { class: "links" }, viewLink(t("View the report"), `${path}/period.html`), downloadLink(t("Save the workbook"), `${path}/period.xlsx`))),
      card(t("Files"), files.element));
    }

    const asker = form({
      label: t("Period"), fields: [from, to], keeps: true,
      actions: [{
        label: t("Make the report"), style: "primary",
        async run(values) {
          const path = `periods/${values.from}/${values.to}`;
          awaited = "";
          show(result);
          draw(await get(path), path);
        },
      }],
    });
    return {
      element: h("div", { class: "stack" },
        card(t("Period"), h("p", { class: "dim" }, t("Turnover, members' shares, spreads, corrections and alerts, from the signed days. The report is in English.")), asker),
        keep(result)),
      async update() {
        const path = awaited;
        if (!path) return;
        try {
          const period = await get(path);
          if (path === awaited) draw(period, path);
        } catch (failure) {
          if (path !== awaited) return;
          awaited = "";
          show(result, card("", h("p", { class: "error", role: "alert" }, explain(failure))));
        }
      },
    };
  },
};
