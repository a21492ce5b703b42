import { get } from "../api.js";
import { cards } from "../cards.js";
import { card, h, show, text } from "../dom.js";
import { date } from "../format.js";
import { button, form, required } from "../forms.js";

function nextStep({ phase, time, next }) {
  const step = (label, to, consequence) => button(label, "phase", { phase: to }, consequence, "primary");
  switch (phase) {
    case "idle":
      return form(required("Date", "date", { type: "date", value: next?.date ?? date(time) }), ["Open the day", "open"]);
    case "pre-trading":
      return step("Start trading", "trading", "Orders are taken from now on. The day cannot go back.");
    case "trading":
      return step("End trading", "post-trading", "Every open order is cancelled, and the VWAP is fixed. This cannot be undone.");
    case "post-trading":
      return step("Close the day", "closed", "Every open order is cancelled, and the trades are netted. This cannot be undone.");
    default:
      return button("Settle", "settle", {}, undefined, "primary");
  }
}

const schedule = (status) => [
  status.schedule === "held" ? button("Resume the schedule", "resume-schedule")
    : status.schedule === "running" && button("Hold the schedule", "hold-schedule"),
  status.schedule === "running" && status.phase !== "idle" &&
    ["5m", "30m"].map((by) => button(`Extend by ${by}in`, "extend", { by })),
];

export default {
  title: "Controls",
  roles: ["operator"],
  async open() {
    const [members, market] = await Promise.all([get("members"), get("market", { depth: 0 })]);
    const forms = await cards("controls", {
      members: members.filter((m) => m.state !== "retired").map((m) => m.id),
      instruments: market.instruments.map((i) => i.symbol),
      currencies: members[0]?.balances.map((b) => b.currency) ?? [],
    });
    const [step, timetable, switches] = [h("div"), h("div", { class: "row" }), h("div", { class: "row" })];
    async function update(status) {
      const { addressed, instruments } = await get("market", { depth: 0 });
      show(step, nextStep(status));
      show(timetable, schedule(status));
      show(switches,
        instruments.map(({ symbol: instrument, halted }) =>
          button(halted ? text("bad", `Resume ${instrument}`) : `Halt ${instrument}`, halted ? "resume" : "halt", { instrument })),
        button(`Switch addressed deals ${addressed ? "off" : "on"}`, "addressed", { switch: addressed ? "off" : "on" }));
    }
    const element = h("div", { class: "grid" },
      market.warnings && card("Warnings", market.warnings.map((warning) => h("p", null, text("warn", `${warning}.`)))),
      card("The day", h("div", { class: "row" }, step, timetable)),
      card("Trading", switches),
      forms);
    return { element, update };
  },
};
