import { change, get, report, root } from "../api.js";
import { cards } from "../cards.js";
import { card, confirm, empty, h, show, table, tag, text, toast } from "../dom.js";
import { clock, date, grouped, signed } from "../format.js";
import { button, choice, required } from "../forms.js";

const deadlines = { today: "close out today", "next-cutoff": "close out by the next cutoff", cutoff: "close out by the cutoff", missed: "close-out overdue" };

const portfolioRow = (p, acts) => [
  p.member, h("a", { href: `#clients/${p.member}/${p.client}` }, p.client), p.category,
  grouped(p.value), grouped(p.initial_margin), grouped(p.minimum_margin), signed(p.prr1), signed(p.prr2),
  [p.sets && tag("dim", "sets"), p.value.startsWith("-") && tag("bad", "negative value"), p.limit && tag("warn", `limit ${p.limit} in ${p.instrument}`),
    p.close_only && tag("warn", "close-only"), p.deadline && tag("bad", deadlines[p.deadline]), p.obstacle && tag("bad", `blocked: ${p.obstacle}`),
    p.waiting && acts && button("Close out", "close-out", { member: p.member, client: p.client }, undefined, "danger")],
];

const positions = (p) => card(`Positions of ${p.client}`, table(
  ["Asset", ">Balance", ">Unsettled", ">Fees", ">Loans", ">Variation margin", ">Planned", ">Long rate", ">Short rate"],
  p.positions.map((k) => [
    [k.asset, k.future && tag("dim", "contracts"), !k.liquid && tag("dim", "illiquid")], signed(k.balance), signed(k.unsettled), signed(k.fees), signed(k.loans),
    signed(k.variation_margin), signed(k.planned), `${k.long_percent}%`, `${k.short_percent}%`,
  ]), "It holds nothing."));

function importForm(members) {
  const element = h("form", { class: "row" }, choice("Broker", "member", members),
    required("CSV or xlsx", "sheet", { type: "file" }), h("button", null, "Preview"));
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [file] = element.elements.sheet.files;
    const path = `clients/import?${new URLSearchParams({ member: element.elements.member.value, name: file.name })}`;
    try {
      const plan = await change(`${path}&dry_run=true`, file);
      if (await confirm(`Import ${file.name}`, plan.lines.join("\n"))) await report(change(path, file));
    } catch (failure) {
      toast("bad", failure.message);
    }
  });
  return element;
}

async function forms(members, currencies, instruments) {
  return h("div", { class: "grid" }, await cards("clients", { members, currencies, instruments }), card("Import a sheet", importForm(members)));
}

export default {
  title: "Clients",
  async open(status, chosen) {
    const [members, { currency }, market] = await Promise.all([get("members"), get("clients", { limit: 0 }), get("market", { depth: 0 })]);
    if (!currency || !members.length) return { element: card("Clients", empty("This market has no client margin.")), update() {} };
    const [live, acts, [member, ...client]] = [h("div", { class: "stack" }), status.login.role !== "auditor", chosen.split("/")];
    async function update() {
      const [all, one, notices] = await Promise.all([
        get("clients", { limit: 100 }), member && get("clients", { member, client: client.join("/") }), get("notices", { latest: 10 }),
      ]);
      const warnings = [...market.warnings ?? [], ...(all.shortfalls ?? []).map((s) =>
        `The close-outs of ${s.member} need ${grouped(s.needed)} ${s.currency}, and ${grouped(s.free)} is free`)];
      show(live,
        warnings.length > 0 && card("Warnings", warnings.map((warning) => h("p", null, text("warn", `${warning}.`)))),
        one && positions(one.portfolios[0]),
        card(`Portfolios in ${currency}, worst first${all.total > 100 ? `: 100 of ${grouped(all.total)}` : ""}`,
          table(["Broker", "Portfolio", "Category", ">S", ">M0", ">Mx", ">PRR1", ">PRR2", ""],
            all.portfolios.map((p) => portfolioRow(p, acts)), "No portfolio has been opened.")),
        h("div", { class: "grid" },
          card(["Latest notices · ", h("a", { href: `${root}notices.xlsx`, download: "" }, "all as xlsx")],
            table(["Broker", ">No.", "Time", "Portfolio", ">S", ">M0", ">Mx"], notices.toReversed().map((n) => [
              n.member, n.number, `${date(n.time)} ${clock(n.time)}`, n.client, grouped(n.value), grouped(n.initial_margin), grouped(n.minimum_margin),
            ]), "No client has had one.")),
          card("Prices of collateral and futures", table(["Broker", "Asset", ">Price", "Currency", ">Contract size"],
            all.prices.slice(0, 100).map((p) => [p.member, p.asset, grouped(p.price), p.currency, p.size ? grouped(p.size) : ""]), "None has been set.")),
          all.terms && card("Brokers' own terms", table(["Broker", "Cutoff", "Off the liquid list"],
            all.terms.map((t) => [t.member, t.cutoff ?? "the market's", t.exclude?.join(", ") ?? ""]), ""))));
    }
    const controls = acts && await forms(members.map((m) => m.id), members[0].balances.map((b) => b.currency), market.instruments.map((i) => i.symbol));
    return { element: h("div", { class: "stack" }, live, controls), update };
  },
};
