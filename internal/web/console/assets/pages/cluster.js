// @ts-check
// The nodes, how far behind each is, and whether their replicas agree.
import { card, empty, facts, h, show, text } from "../kit/dom.js";
import { grouped } from "../kit/format.js";
import { table } from "../kit/table.js";
import { alarm, english, term } from "../kit/terms.js";
import { t } from "../words/cluster.js";

/**
 * @typedef {import("../kit/page.js").Status} Status
 * @typedef {import("../kit/page.js").ClusterNode} ClusterNode
 */

/** @param {Status} status */
function summary({ nodes = [], node, leader, version, edition, upgrade }) {
  const voters = nodes.filter((n) => n.role !== "non-voter");
  const spare = voters.filter((n) => n.live).length - Math.floor(voters.length / 2) - 1;
  return facts([
    [t("Leader"), t("node {id}", { id: leader })], [t("Answering"), t("node {id}", { id: node })], [t("Release"), version],
    [t("Edition"), upgrade ? text("warn", `${edition}; `, english(upgrade.text)) : edition],
    [t("Can lose"), spare > 0 ? text("good", t("{n} more", { n: spare })) : text("warn", t("no more"))],
  ]);
}

/** @param {Status} status */
const comparison = ({ digest }) => !digest
  ? empty(t("They compare at each change of phase, and there has been none since this node started."))
  : facts([
    [t("Batch"), grouped(digest.batch)], [t("Digest"), digest.digest], [t("Agree"), digest.agree.toSorted((a, b) => a - b).join(", ")],
    [t("Differ"), digest.dissent ? text("bad", digest.dissent.join(", ")) : term("none")],
  ]);

/** @param {ClusterNode} n */
const state = (n) => (n.live ? t("live") : t("down"));

/** @type {import("../kit/page.js").Page} */
export default {
  open() {
    /** @type {import("../kit/table.js").Spec<ClusterNode>} */
    const spec = {
      label: t("Nodes"), key: (n) => n.id, sort: "id",
      columns: [
        { key: "id", title: t("Node") },
        { key: "live", title: t("State"), value: state, cell: (n) => text(n.live ? "good" : "bad", n.live ? "● " : "○ ", state(n)) },
        { key: "role", title: t("Role"), cell: (n) => text(n.role === "leader" && "warn", term(n.role)) },
        { key: "lag", title: t("Lag, batches"), figure: true },
        { key: "traders", title: t("Traders"), figure: true },
        { key: "address", title: t("Raft address") },
      ],
    };
    const [element, nodes] = [h("div", { class: "stack" }), table(spec)];
    return {
      element,
      update(status) {
        nodes.set(status.nodes);
        show(element,
          card(t("Nodes"), summary(status), nodes.element),
          card(t("Last comparison of the replicas"), comparison(status)),
          card(t("Alarms"), status.alarms.length ? status.alarms.map((a) => h("p", { class: "bad" }, alarm(a))) : text("good", t("All is well."))));
      },
    };
  },
};
