import { get } from "../api.js";
import { card, h, show, text } from "../dom.js";
import { date } from "../format.js";
import { button, choice, field, form, required } from "../forms.js";

function nextStep({ phase, time, next }) {
  const step = (label, to, consequence) => button(label, "phase", { phase: to }, consequence, "primary");
  switch (phase) {
    case "idle":
      return form(required("Date", "date", { type: "date", value: next?.date ?? date(time) }),
        ["Open the day", "open", "No earlier date can be opened afterwards."]);
    case "pre-trading":
      return step("Start trading", "trading", "Orders are taken from now on. The day cannot go back.");
    case "trading":
      return step("End trading", "post-trading", "Every open order is cancelled, and the VWAP is fixed. This cannot be undone.");
    case "post-trading":
      return step("Close the day", "closed", "Every open order is cancelled, and the trades are netted. This cannot be undone.");
    default:
      return button("Settle", "settle", {}, "Every balance is paid out, and the day is frozen. This cannot be undone.", "primary");
  }
}

const schedule = (status) => [
  status.schedule === "held" ? button("Resume the schedule", "resume-schedule", {}, "Steps that have fallen due are taken at once.")
    : status.schedule === "running" && button("Hold the schedule", "hold-schedule"),
  status.schedule === "running" && status.phase !== "idle" &&
    ["5m", "30m"].map((by) => button(`Extend by ${by}in`, "extend", { by }, "The session ends that much later. It can still be ended by hand.")),
];

export default {
  title: "Controls",
  roles: ["operator"],
  async open() {
    const [members, market] = await Promise.all([get("members"), get("market", { depth: 0 })]);
    const member = () => choice("Member", "member", members.filter((m) => m.state !== "retired").map((m) => m.id));
    const instrument = () => choice("Instrument", "instrument", market.instruments.map((i) => i.symbol));
    const sum = () => [member(), choice("Currency", "currency", members[0]?.balances.map((b) => b.currency) ?? []), required("Amount", "amount")];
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
      card("The day", h("div", { class: "row" }, step, timetable)),
      card("Trading", switches),
      card("Band", form([instrument(), field("Width, %", "percent"), field("Reference price", "reference")], ["Set", "band"])),
      card("A member", form(member(),
        ["Suspend", "suspend", "Its orders are cancelled, and do not come back when it is reinstated."], ["Reinstate", "reinstate"],
        ["Cancel its orders", "cancel-all", "Every open order of the member is cancelled."])),
      card("Deposit", form([sum(), field("Bank reference", "reference")], ["Credit", "deposit", "The member can trade with it, or withdraw it, at once."])),
      card("Withdrawal", form(sum(), ["Pay out", "withdraw", "A payment is issued at once."])),
      card("Transfer of drams", form([member(), required("Market", "market"), required("In, or minus for out", "amount")],
        ["Transfer", "transfer", "The member's free drams change at once."])));
    return { element, update };
  },
};
