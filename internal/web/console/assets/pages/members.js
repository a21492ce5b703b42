import { get } from "../api.js";
import { card, h, show, table, tag, text } from "../dom.js";
import { grouped, isZero, signed } from "../format.js";

const connection = (t) => h("div", null, text(t.node ? "good" : "dim", t.node ? "● " : "○ "), t.id,
  text("dim", t.node ? ` on node ${t.node}` : " not connected", t.drop_copy && ", drop copy"));

const row = (m) => [
  [h("a", { href: `#members/${m.id}` }, m.id), m.state !== "active" && tag("bad", m.state), h("div", { class: "dim" }, m.name)],
  m.traders.map(connection),
  ...m.balances.map((b) => [signed(b.free), !isZero(b.held) && h("div", { class: "dim" }, `held ${grouped(b.held)}`)]),
];

const orderRow = (o) => [
  o.order, o.trader, o.id, o.instrument, text(o.side, o.side), grouped(o.qty), grouped(o.filled), o.price,
  [o.status, o.stop && `, stop ${o.stop}`, o.visible && `, shows ${grouped(o.visible)}`, o.to && ` to ${o.to}`], o.account,
];

export default {
  title: "Members",
  open(status, chosen) {
    const [element, member] = [h("div", { class: "stack" }), chosen || status.login.member];
    async function update() {
      const [members, open] = await Promise.all([get("members"), member && get("orders", { member, limit: 200 })]);
      const currencies = members[0]?.balances.map((b) => `>Free ${b.currency}`) ?? [];
      show(element,
        card("Members", table(["Member", "Traders", ...currencies], members.map(row), "No member has been admitted.")),
        open && card(`Open orders of ${member}${open.more ? ", the oldest 200" : ""}`, table(
          [">Order", "Trader", "Id", "Instrument", "Side", ">Quantity", ">Filled", ">Price", "Status", "Account"],
          open.orders.map(orderRow), "It has none.")));
    }
    return { element, update };
  },
};
