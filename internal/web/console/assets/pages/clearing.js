import { get, root } from "../api.js";
import { card, h, show, table, text } from "../dom.js";
import { date, grouped, signed } from "../format.js";
import { button } from "../forms.js";

const paymentActions = ({ reference: payment, state }) => state === "failed"
  ? button("Reissue", "reissue", { payment })
  : [button("Confirm", "confirm", { payment }), button("Fail", "fail", { payment })];

const link = (path, name) => h("a", { href: root + path, download: "" }, name);

const sections = { payment: "Payment orders", statement: "Statements" };

async function bundle(day) {
  const reports = await get(`days/${day}/reports`);
  if (!reports.ready) return text("dim", `Writing the reports: ${reports.percent}%`);
  const kinds = Map.groupBy(reports.files, (f) => sections[f.name.split("-")[0]] ?? "The day");
  return [...kinds].map(([kind, files]) => [
    h("h3", null, kind), h("div", { class: "files" }, files.map((f) => link(`days/${day}/reports/${f.name}`, f.name))),
  ]);
}

export default {
  title: "Clearing",
  open(status, chosen) {
    const [element, operator] = [h("div", { class: "stack" }), status.login.role === "operator"];
    async function update({ date: today, time }) {
      const [c, days] = await Promise.all([get("clearing"), get("days")]);
      const day = days.find((d) => d.date === chosen)?.date;
      const month = (day ?? today ?? date(time)).slice(0, 7);
      const [invoices, files] = await Promise.all([get(`invoices/${month}`), day && bundle(day)]);
      show(element,
        h("div", { class: "grid" },
          card("Today's obligations", table(["Member", "Currency", ">Receives", ">Pays", ">Net"],
            c.obligations.map((o) => [o.member, o.currency, grouped(o.receives), grouped(o.pays), signed(o.net)]), "No trade to clear.")),
          h("div", { class: "stack" },
            c.holdings && card("What the bank should hold", table(["Currency", ">On deposit", ">Being paid", ">Failed", ">In all"],
              c.holdings.map((k) => [k.currency, signed(k.deposits), signed(k.issued), signed(k.failed), grouped(k.total)]))),
            card(`Invoices for ${month}, AMD`, table(["Member", ">Fees", ">Rebate", ">Fixed pay", ">Due"], invoices.map((i) => [
              link(`invoices/${month}/${i.member}.html`, i.member), signed(i.fees), signed(i.rebate), signed(i.fixed_pay), grouped(i.due),
            ]), "There are no members.")))),
        files && card(`Reports of ${day}`, files),
        card("Settled days", days.length
          ? h("div", { class: "files" }, days.toReversed().map((d) => h("a", { href: `#clearing/${d.date}` }, d.date)))
          : text("dim", "None yet.")),
        card("Outstanding payments", table(["Reference", "Member", "Currency", ">Amount", "Purpose", "State", ">"],
          c.payments.slice(-500).map((p) => [
            p.reference, p.member, p.currency, grouped(p.amount), p.purpose, text(p.state === "failed" && "bad", p.state),
            operator && paymentActions(p),
          ]), "Nothing is owed."), c.payments.length > 500 && text("dim", "These are the latest 500.")));
    }
    return { element, update };
  },
};
