// @ts-check
// A bank's files: each is previewed line by line, and then imported just as it was shown.
import { Failure, ask } from "../kit/api.js";
import { commandButton, perform } from "../kit/commands.js";
import { consequences, foresight } from "../kit/consequences.js";
import { card, h, keep, show, styles, tag, text } from "../kit/dom.js";
import { choice, field } from "../kit/fields.js";
import { action, form } from "../kit/form.js";
import { date, grouped } from "../kit/format.js";
import { explain } from "../kit/notify.js";
import { table } from "../kit/table.js";
import { tabs } from "../kit/tabs.js";
import { english, refusal } from "../kit/terms.js";
import { t } from "../words/operator.js";
import { reconciliation } from "./reconciliation.js";

await styles("pages/operator.css");

/**
 * @typedef {object} Line
 * @property {number} n
 * @property {string} [place]
 * @property {string} verdict
 * @property {string} [reference]
 * @property {string} [credited_as]
 * @property {string} [why]
 * @property {boolean} [attention]
 * @property {{date: string, previous?: string, price: string}} [rate]
 * @property {Record<string, string>} [undo] the keys of reverse-deposit
 *
 * @typedef {import("../kit/api.js").Outcome & {lines?: Line[], notes?: string[], previewed?: string}} Preview
 */

/** @type {Record<string, string[]>} */
const verdicts = {
  "credit": ["good", t("to credit")], "credited-before": ["dim", t("credited before")], "held-back": ["warn", t("held back")],
  "confirmed": ["good", t("to confirm")], "failed": ["bad", t("to fail")], "price": ["good", t("to set")], "left-out": ["dim", t("left out")],
};

/** @param {Line} line */
const placeOf = ({ place = "" }) => place.replace(/[a-z]+/g, (word) => t(word));

/** @param {Line} line */
const remark = ({ rate, why, credited_as: as }) => (rate
  ? t("From {from} to {to}, the rate of {date}", { from: grouped(rate.previous), to: grouped(rate.price), date: date(rate.date) })
  : [as && t("Under the reference {reference}", { reference: as }), why && english(why)]);

/** @param {Line[]} lines */
const tally = (lines) => [
  [...Map.groupBy(lines, (line) => line.verdict)].map(([verdict, some]) => tag(verdicts[verdict][0], `${verdicts[verdict][1]}: ${grouped(some.length)}`)),
  lines.some((line) => line.attention) && tag("warn", `${t("to check")}: ${grouped(lines.filter((line) => line.attention).length)}`),
];

/**
 * @param {string} kind
 * @param {string} name
 * @param {Blob} body
 * @param {() => unknown} changed is called when the books have, since one file's verdicts depend on another's
 */
function fileCard(kind, name, body, changed) {
  const [path, head] = [`imports/${kind}`, h("div", { class: "stack" })];
  /** @type {Set<string | undefined>} */
  const accepted = new Set();
  /** @type {import("../kit/api.js").Outcome | null} */
  let outcome = null;
  let turn = 0;
  const query = () => ({ name, accept: accepted.size ? JSON.stringify([...accepted]) : "" });

  /** @param {Line} line */
  function remedy(line) {
    if (line.undo) return commandButton("reverse-deposit", line.undo, { done: changed });
    const toggle = () => (accepted.delete(line.place) || accepted.add(line.place)) && preview();
    if (accepted.has(line.place)) return line.verdict === "credit" && action(t("Hold it back"), toggle);
    return line.verdict === "held-back" && action(t("It is new money"), toggle);
  }

  const lines = table({
    label: name, key: (/** @type {Line} */ line) => line.n, size: 15, rowClass: (line) => line.attention && "attention",
    columns: [
      kind !== "prices" && { key: "place", title: t("Where"), value: placeOf },
      { key: "verdict", title: t("Verdict"), value: (line) => verdicts[line.verdict][1], cell: (line) => text(verdicts[line.verdict][0], verdicts[line.verdict][1]) },
      { key: "reference", title: kind === "prices" ? t("Instrument") : t("Reference") },
      ...(kind === "prices" ? [] : [{ key: "member", title: t("Member") }, { key: "amount", title: t("Amount"), figure: true }, { key: "currency", title: t("Currency") }]),
      { key: "why", title: t("Remark"), wrap: true, cell: remark },
      kind === "deposits" && { key: "actions", title: "", cell: remedy },
    ],
  });

  /** @param {string} previewed */
  async function give(previewed) {
    try {
      outcome = await perform({ path, body, query: { ...query(), previewed }, sentence: t("Import the file {name}", { name }), action: t("Import") });
    } finally {
      if (outcome) accepted.clear();
      await changed();
    }
  }

  /** @param {Preview} p */
  function verdictOn(p) {
    const [first] = p.events ?? [];
    if (outcome?.approval) {
      return h("p", { class: "warn" }, t.rich("It waits as {id} for a second operator.", { id: h("a", { href: `#approvals/${outcome.approval}` }, outcome.approval) }));
    }
    if (first?.event === "rejected") return h("p", { class: "bad" }, refusal({ reason: first.reason, text: first.text }));
    const { previewed } = p;
    if (!previewed) return !outcome && h("p", null, t("There is nothing new to import."));
    return h("div", null, foresight(p), action(t("Import"), () => give(previewed), { style: "primary", key: previewed }));
  }

  async function preview() {
    const mine = ++turn;
    try {
      /** @type {Preview} */
      const p = await ask(`dry-run/${path}`, body, query());
      if (mine !== turn) return;
      show(head, h("div", null, tally(p.lines ?? [])), p.notes?.map((note) => h("p", { class: "hint" }, english(`${note}.`))),
        outcome && !outcome.approval && h("p", { class: "good" }, [t("Imported."), ...consequences(outcome)].join(" ")), verdictOn(p));
      lines.set(p.lines?.map((line, n) => ({ ...line, n })));
      lines.element.hidden = !p.lines;
    } catch (failure) {
      if (mine !== turn || !(failure instanceof Failure)) throw failure;
      show(head, h("p", { class: "error", role: "alert" }, explain(failure)));
      lines.element.hidden = true;
    }
  }
  show(head, text("dim", t("Loading…")));
  lines.element.hidden = true;
  return { element: keep(card("", h("h2", { class: "lead" }, name), h("div", { class: "stack" }, head, lines.element))), preview };
}

function importer() {
  const previews = h("div", { class: "stack" });
  const picked = field({
    name: "file", label: t("Files"), type: "file", required: true, attributes: { multiple: true },
    hint: t("A sheet, a camt, pacs.002 or MT message, or the central bank's XML"),
  });
  /** @param {Record<string, string>} values */
  async function run({ kind }) {
    // The bytes are read once, so that a file which changes on the disk is still imported as it was shown.
    const files = await Promise.all([...picked.input.files ?? []].map(async (file) =>
      fileCard(kind, file.name, new Blob([await file.arrayBuffer()]), previewAll)));
    async function previewAll() {
      for (const file of files) await file.preview();
    }
    show(previews, files.map((file) => file.element));
    await previewAll();
  }
  const kinds = [
    ["deposits", t("Deposits")], ["payments", t("Payments made or returned")], ["prices", t("Reference prices")],
    ["schedule", t("A market file's schedule")], ["margin", t("A market file's margin rules")], ["programme", t("A market file's programme")],
  ];
  return h("div", { class: "stack" },
    card("", form({
      label: t("Import"), keeps: true, actions: [{ label: t("Preview"), style: "primary", run }],
      fields: [choice({ name: "kind", label: t("What to take from them"), options: kinds }), picked],
    })),
    previews, h("p", { class: "hint" }, h("a", { href: "#clients" }, t("A broker's sheet is imported with its clients"))));
}

/** @type {import("../kit/page.js").Page} */
export default {
  async open(_, chosen) {
    const views = [{ key: "files", title: t("Bank files"), element: importer() }, { key: "reconciliation", title: t("Reconciliation"), element: await reconciliation() }];
    return { element: tabs({ label: t("Imports"), tabs: views, chosen }).element };
  },
};
