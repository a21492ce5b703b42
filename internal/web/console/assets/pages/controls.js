// @ts-check
// The operator's levers: the day's steps, the instruments, money, and every other command.
import { cards } from "../cards.js";
import { get } from "../kit/api.js";
import { declarations } from "../kit/command-fields.js";
import { commandButton, commandForm } from "../kit/commands.js";
import { card, h, show, styles, tag, text } from "../kit/dom.js";
import { choice } from "../kit/fields.js";
import { date, isZero, isoDate, percent } from "../kit/format.js";
import { describe, verbLabel } from "../kit/sentences.js";
import { table } from "../kit/table.js";
import { english, term } from "../kit/terms.js";
import { t } from "../words/operator.js";

await styles("pages/operator.css");

/** @type {Record<string, string>} */
const nextPhase = { "pre-trading": "trading", "trading": "post-trading", "post-trading": "closed" };

/** @param {import("../kit/page.js").Status} status */
const scheduleButtons = ({ schedule, phase }) => [
  schedule === "held" && commandButton("resume-schedule"),
  schedule === "running" && commandButton("hold-schedule"),
  schedule === "running" && ["pre-trading", "trading"].includes(phase) && commandButton("extend", {}, { initial: { by: "15 min" } }),
];

const instrumentTable = () => table({
  label: t("Instruments"), key: (i) => i.symbol, size: 10, tools: commandButton("add-instrument"),
  columns: [
    { key: "symbol", title: t("Instrument"), cell: (i) => [i.symbol, i.halted && tag("bad", term("halted"))] },
    { key: "reference_price", title: t("Reference price"), figure: true },
    { key: "band_percent", title: t("Band"), figure: true, cell: (i) => (isZero(i.band_percent) ? term("none") : percent(i.band_percent)) },
    { key: "spread_percent", title: t("Spread guard"), figure: true, cell: (i) => percent(i.spread_percent) },
    { key: "tick", title: t("Tick"), figure: true },
    { key: "lot_multiple", title: t("Lot multiple"), figure: true },
    { key: "fee_percent", title: t("Fee"), figure: true, cell: (i) => percent(i.fee_percent) },
    {
      key: "actions", title: "",
      cell: ({ symbol: instrument, halted }) => [
        commandButton(halted ? "resume" : "halt", { instrument }, { style: halted ? "primary" : "danger" }),
        commandButton("band", { instrument }, { asks: true }),
        commandButton("change-instrument", { instrument }, { asks: true }),
      ],
    },
  ],
});

/** Offers every verb that the login may give, so that none needs the command line. */
async function anyCommand() {
  const place = h("div");
  const options = (await declarations()).map(({ verb, does }) => [verb, `${verb} · ${verbLabel(verb) ?? does}`]).sort(([a], [b]) => a.localeCompare(b));
  const chosen = choice({
    name: "verb", label: t("Command"), options: [["", "–"], ...options],
    async changed() {
      const verb = chosen.input.value;
      const content = verb && await commandForm(verb);
      if (verb === chosen.input.value) show(place, content && h("p", { class: "hint" }, describe({ verb, values: {} }).means), content);
    },
  });
  return card(t("Any command"), h("div", { class: "stack" }, h("div", { class: "row" }, chosen.element), place));
}

/** @type {import("../kit/page.js").Page} */
export default {
  async open() {
    const [forms, other] = await Promise.all([cards("controls", { except: ["band", "bust", "public", "redate", "reopen"] }), anyCommand()]);
    const [warnings, day, addressed] = [h("div"), h("div", { class: "stack" }), h("div", { class: "row between" })];
    const [publicity, instruments] = [h("div", { class: "row between" }), instrumentTable()];
    /** @type {{date: string, form: HTMLElement | null} | undefined} */
    let opening;

    /** @param {import("../kit/page.js").Status} status */
    async function nextStep({ phase, time, next }) {
      if (phase === "closed") return commandButton("settle", {}, { style: "primary" });
      if (phase !== "idle") return commandButton("phase", { phase: nextPhase[phase] }, { style: "primary" });
      const offered = next?.date ?? isoDate(time);
      if (opening?.date !== offered) opening = { date: offered, form: await commandForm("open", { initial: { date: offered } }) };
      return opening.form;
    }

    return {
      element: h("div", { class: "stack" }, warnings,
        h("div", { class: "grid" }, card(t("The day"), day), card(t("Addressed deals"), addressed), card(verbLabel("public"), publicity)),
        card(t("Instruments"), instruments.element), h("div", { class: "grid" }, forms, other)),
      async update(status) {
        const [market, { on }, step] = await Promise.all([get("market", { depth: 0 }), get("public"), nextStep(status)]);
        warnings.hidden = !market.warnings;
        show(warnings, card(t("Warnings"), h("p", null, t("Client margin rests on prices that a small trade can bend.")),
          market.warnings?.map((/** @type {string} */ warning) => h("p", { class: "warn" }, english(`${warning}.`)))));
        show(day, h("div", { class: "row between" },
          text("lead", status.phase === "idle" ? t("No day is open.") : `${date(status.date)} · ${term(status.phase)}`),
          h("div", { class: "row" }, step, scheduleButtons(status))));
        show(addressed, text("lead", market.addressed ? t("They are taken.") : t("They are not taken.")),
          commandButton("addressed", { switch: market.addressed ? "off" : "on" }));
        show(publicity, text("lead", on ? t("Anyone sees prices.") : t("Prices need a login.")), commandButton("public", { switch: on ? "off" : "on" }));
        instruments.set(market.instruments);
      },
    };
  },
};
