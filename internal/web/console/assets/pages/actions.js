// @ts-check
// Who did what on any day, with the approver and the outcome. The argument is a date.
import { card, h, tag, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { describe } from "../kit/sentences.js";
import { table } from "../kit/table.js";
import { english, reason } from "../kit/terms.js";
import { t } from "../words/records.js";
import { dayChoice, whenRead } from "./days.js";
import { timeOn } from "./record-columns.js";

/** @type {Record<string, string>} */
const styles = { done: "good", approved: "good", waiting: "warn", rejected: "bad", refused: "bad" };

/**
 * The line stays under its sentence, since it is what the reports have and what a search finds.
 * @param {string} line
 * @param {import("../kit/sentences.js").Subject} [about]
 */
function command(line, about) {
  // The exchange writes notes too, as of a new password.
  if (about?.verb === "note") return [t("Note"), ": ", english(about.values.text)];
  const said = about && describe(about);
  if (!said?.worded) return english(line);
  const rest = said.rest.map(([label, value]) => `${label}: ${value}`);
  return [h("div", null, [said.sentence, ...rest].join(" · ")), h("div", { class: "hint" }, english(line))];
}

/** @type {import("../kit/page.js").Page} */
export default {
  every: 2000,
  open(_status, argument) {
    const changed = () => reading.update(actions.restart);
    const day = dayChoice({ first: argument, changed, between: true });
    const roles = ["operator", "auditor", "member", "trader", "exchange", "keyholder"];
    const role = choice({
      name: "role", label: t("Role"), changed, options: [["", t("All")], ...roles.map((r) => /** @type {[string, string]} */ ([r, t(r)]))],
    });
    const actions = table({
      label: t("Actions"), path: "records/actions", query: () => ({ date: day.value(), role: role.input.value }), exports: true,
      key: (a) => a.number, sort: "-number", none: t("There are no such actions on this day."),
      columns: [
        { key: "number", title: "№", figure: true }, timeOn(day.value),
        { key: "command", title: t("Command"), wrap: true, cell: (a) => command(a.command, a.about) },
        { key: "by", title: t("By") }, { key: "role", title: t("Role"), cell: (a) => text("dim", t(a.role)) },
        { key: "approved_by", title: t("Approved by") },
        { key: "outcome", title: t("Outcome"), cell: (a) => tag(styles[a.outcome] ?? "dim", t(a.outcome)) },
        { key: "reason", title: t("Reason"), wrap: true, cell: (a) => [a.reason && [reason(a.reason), a.text && ": "], a.text && text("dim", english(a.text))] },
      ],
    });
    const reading = whenRead(actions.element, day.value);
    return {
      element: card("", h("div", { class: "row filters" }, day.element, role.element), reading.element),
      async update(status) {
        await day.follow(status);
        await reading.update(actions.refresh);
      },
    };
  },
};
