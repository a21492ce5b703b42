// @ts-check
// A settled day's statement, bulletin and signed files, and the month's invoices. The argument is a date.
import { downloadLink, get } from "../kit/api.js";
import { card, empty, h, keep, show, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { grouped, month, percent, signed } from "../kit/format.js";
import { explain } from "../kit/notify.js";
import { picker } from "../kit/picker.js";
import { table } from "../kit/table.js";
import { term } from "../kit/terms.js";
import { language } from "../kit/words.js";
import { t } from "../words/records.js";
import { dayChoice, memberIDs, oversees, progress, settledDays, viewLink } from "./days.js";

/** @typedef {import("../kit/dom.js").Child} Child */

const languages = { hy: "Հայերեն", en: "English", ru: "Русский" };

/** @type {[RegExp, string][]} */
const kinds = [
  [/\.camt053\.xml$/, t("Account statement (camt.053)")], [/\.pacs009\.xml$/, t("Payment order (pacs.009)")],
  [/\.head001\.xml$/, t("Message header")], [/manifest\.(json|sig)$/, t("Manifest and signature")],
  [/^statement-/, t("Statement")], [/\.journal$/, t("Journal")], [/^/, t("Report")],
];

/** @type {(key: string, title: string) => import("../kit/table.js").Column<any>} */
const figure = (key, title) => ({ key, title, figure: true });

const bulletinTable = () => table({
  label: t("Bulletin"), key: (l) => `${l.instrument} ${l.session}`,
  columns: [
    { key: "instrument", title: t("Instrument") }, { key: "session", title: t("Session"), value: (l) => term(l.session) }, figure("vwap", t("VWAP")),
    { ...figure("change_percent", t("Change")), cell: (l) => l.change && [signed(l.change), text("dim", ` (${percent(l.change_percent)})`)] },
    figure("open", t("First")), figure("high", t("High")), figure("low", t("Low")), figure("close", t("Last")),
    figure("demand", t("Demand")), figure("supply", t("Supply")), figure("trades", t("Trades")), figure("volume", t("Volume")),
    figure("turnover", t("Turnover, AMD")),
  ],
});

/** @param {boolean} everybody */
function invoicesCard(everybody) {
  const chosen = choice({ name: "month", label: t("Month"), options: [], changed: () => load() });
  const fault = h("div");
  const invoices = table({
    label: t("Invoices"), key: (i) => i.member, tools: chosen.element,
    columns: [
      everybody && { key: "member", title: t("Member") }, figure("fees", t("Fees")), figure("rebate", t("Rebate")), figure("fixed_pay", t("Fixed pay")),
      { ...figure("due", t("Due, AMD")), cell: (i) => signed(i.due) },
      {
        key: "files", title: t("Invoice"), sort: false,
        cell: (i) => [viewLink(t("View invoice"), `invoices/${i.month}/${i.member}.html`, { lang: language }), " · ", downloadLink("CSV", `invoices/${i.month}/${i.member}.csv`)],
      },
    ],
  });
  async function load() {
    const asked = chosen.input.value;
    const rows = asked ? await get(`invoices/${asked}`).catch((failure) => (show(fault, h("p", { class: "error" }, explain(failure))), null)) : [];
    if (rows) show(fault);
    if (asked === chosen.input.value) invoices.set(rows);
  }
  return {
    element: card(t("Invoices"), keep(fault), invoices.element),
    /** @param {string[]} dates newest first */
    offer(dates) {
      chosen.offer([...new Set(dates.map((d) => d.slice(0, 7)))].map((m) => [m, month(m)]));
      return load();
    },
  };
}

/** @type {import("../kit/page.js").Page} */
export default {
  async open(status, argument) {
    const everybody = oversees(status);
    const members = everybody ? await memberIDs() : [];
    const day = dayChoice({ first: argument, changed: () => load(), settledOnly: true });
    const member = picker({ name: "member", label: t("Member"), options: members, changed: () => load() });
    const whose = () => (everybody ? members.find((m) => m === member.input.value.trim()) ?? "" : status.login.member ?? "");
    const [statement, bulletinLink, writing] = [h("div"), h("div", { class: "links" }), h("div", { role: "status" })];
    const [bulletin, invoices] = [bulletinTable(), invoicesCard(everybody)];
    const files = table({
      label: t("Signed files"), key: (f) => f.path, size: 10, none: t("There are no files yet."),
      columns: [
        { key: "name", title: t("File"), cell: (f) => downloadLink(f.name, f.path) },
        { key: "kind", title: t("Kind"), value: (f) => kinds.find(([pattern]) => pattern.test(f.name))?.[1] ?? "" },
        { ...figure("size", t("Bytes")), cell: (f) => grouped(f.size) },
      ],
    });
    const ofDay = keep(h("div", { class: "stack" },
      card(t("Bulletin"), bulletin.element, keep(bulletinLink)), card(t("Signed files"), keep(writing), files.element)));

    /** @type {(date: string) => Child} */
    function statementLinks(date) {
      if (!date) return empty(t("No day has been settled yet."));
      if (!whose()) return h("p", { class: "dim" }, t("Choose a member to see its statement."));
      const path = `days/${date}/reports/statement-${whose()}.html`;
      return [
        h("div", { class: "links" }, Object.entries(languages).map(([lang, name]) => viewLink(h("span", { lang }, name), path, { lang })),
          downloadLink(t("Save the statement"), path, { lang: language }), h("a", { href: `#records/${date}` }, t("Search this day's records"))),
        h("p", { class: "dim" }, t("The Armenian and Russian statements are model-written translations, and unreviewed.")),
      ];
    }

    let [asked, bulletinOf, filesOf, invoicesAt] = ["", "", "", ""];
    async function load() {
      const date = day.value();
      const question = `${date} ${whose()}`;
      show(statement, statementLinks(date));
      ofDay.hidden = !date;
      if (asked !== question) [asked, filesOf] = [question, (files.set([]), "")];
      if (!date || filesOf === question) return;
      try {
        const reports = await get(`days/${date}/reports`, { member: whose() });
        if (asked !== question) return;
        show(writing, !reports.ready && progress(t("Writing the day's reports"), reports.percent));
        if (reports.ready) {
          files.set(reports.files.map((/** @type {{name: string}} */ f) => ({ ...f, path: `days/${date}/reports/${f.name}` })));
          filesOf = question;
        }
        if (bulletinOf === date) return;
        bulletin.set([]);
        const lines = reports.bulletin ?? (await get(`days/${date}/bulletin`)).lines;
        if (asked !== question) return;
        bulletin.set(lines);
        bulletinOf = date;
        show(bulletinLink, downloadLink(t("Save the bulletin as CSV"), `days/${date}/bulletin`, { format: "csv" }));
      } catch (failure) {
        filesOf = "";
        show(writing, h("p", { class: "error" }, explain(failure)));
      }
    }
    return {
      element: h("div", { class: "stack" },
        card(t("Statement"), h("div", { class: "row filters" }, day.element, everybody && member.element), keep(statement)), ofDay, invoices.element),
      async update(now) {
        await day.follow(now);
        if (invoicesAt !== `${now.date} ${now.phase}`) {
          await invoices.offer([...(now.date ? [now.date] : []), ...await settledDays()]);
          invoicesAt = `${now.date} ${now.phase}`;
        }
        await load();
      },
    };
  },
};
