import { card, empty, facts, h, show, table, text } from "../dom.js";
import { grouped } from "../format.js";

export default {
  title: "Cluster",
  roles: ["operator", "auditor"],
  open() {
    const element = h("div", { class: "stack" });
    function update({ nodes, node, leader, version, edition, upgrade, digest, alarms }) {
      const voters = nodes.filter((n) => n.role !== "non-voter");
      const spare = voters.filter((n) => n.live).length - Math.floor(voters.length / 2) - 1;
      show(element,
        card("Nodes",
          facts([["Leader", `node ${leader}`], ["Answering", `node ${node}`], ["Release", version],
            ["Edition", upgrade ? text("warn", `${edition}; ${upgrade.text}`) : edition],
            ["Can lose", text(spare > 0 ? "good" : "warn", spare > 0 ? `${spare} more` : "no more")]]),
          table(["Node", "State", "Role", ">Lag, batches", ">Traders", "Raft address"], nodes.map((n) => [
            n.id, n.live ? text("good", "● live") : text("bad", "○ down"), n.role === "leader" ? text("warn", n.role) : n.role,
            grouped(n.lag), n.traders, n.address,
          ]))),
        card("Last comparison of the replicas", digest
          ? facts([["Batch", grouped(digest.batch)], ["Digest", digest.digest], ["Agree", digest.agree.toSorted().join(", ")],
            ["Differ", digest.dissent ? text("bad", digest.dissent.join(", ")) : "none"]])
          : empty("They compare at each change of phase, and there has been none since this node started.")),
        card("Alarms", alarms.length ? alarms.map((a) => h("p", { class: "bad" }, a.text)) : text("good", "All is well.")));
    }
    return { element, update };
  },
};
