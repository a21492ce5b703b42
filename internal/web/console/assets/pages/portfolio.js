// @ts-check
// A broker's client's own page. It is for a lay person, so it says what the figures mean.
import { card, h, show } from "../kit/dom.js";
import { grouped, isZero } from "../kit/format.js";
import { listen } from "../kit/stream.js";
import { table } from "../kit/table.js";
import { t } from "../words/clients.js";
import { activity, deadlines, negative, sideColumn, tile, timeColumn } from "./portfolio-parts.js";

/**
 * @typedef {import("./portfolio-parts.js").Portfolio} Portfolio
 * @typedef {import("./portfolio-parts.js").Notice} Notice
 */

/** @param {import("./portfolio-parts.js").Risk} r */
const lacking = (r) => r.prr1.replace("-", "");

/**
 * Says how a portfolio stands, and what its client should do.
 * @param {Portfolio} p
 * @returns {{style: string, headline: string, advice: (string | false)[]}}
 */
function verdict(p) {
  /** @param {string} figure */
  const money = (figure) => `${grouped(figure)}\u00a0${p.currency}`;
  const short = negative(p.prr1) && t("Your cover is short by {amount}. Pay money in, or reduce your positions.", { amount: money(lacking(p)) });
  if (p.category === "special") return { style: "plain", headline: t("Margin rules do not apply to this portfolio"), advice: [] };
  if (p.standing === "close-out") {
    const when = deadlines[p.deadline ?? "today"];
    return {
      style: "bad", headline: t("Your positions are due to be closed"),
      advice: [t("Your cover has fallen below the minimum margin, so positions will be closed without asking you ({when}). Speak to your broker now.", { when }), short],
    };
  }
  if (p.standing === "notice") {
    return {
      style: "warn", headline: t("You are asked for more cover"),
      advice: [short, !isZero(p.minimum_margin) &&
        t("If the value falls below the minimum margin, now {amount}, positions will be closed without asking you.", { amount: money(p.minimum_margin) })],
    };
  }
  return { style: "good", headline: t("Your positions are covered"), advice: [t("You have {amount} to spare, and need do nothing.", { amount: money(p.prr1) })] };
}

/**
 * Places the value on a scale on which the minimum margin is a quarter, and the initial margin half.
 * @param {Portfolio} p
 */
function gauge(p) {
  const share = Math.min(Math.max(Number(p.value) / Number(p.initial_margin) / 2, 0), 1);
  return h("div", { class: "gauge", "aria-hidden": true, "--at": `${(100 * share).toFixed(1)}%` },
    h("span", { class: "bad" }, t("close-out")), h("span", { class: "warn" }, t("notice")), h("span", { class: "good" }, t("covered")));
}

/** @type {import("../kit/page.js").Page} */
export default {
  pushed: true,
  open(_status, _argument, frame) {
    // Only the headline is announced: the figures move with every price.
    const [headline, advice, tiles] = [h("h2", { role: "status" }, t("Loading…")), h("div"), h("div")];
    const parts = activity(false);
    const notices = table(/** @type {import("../kit/table.js").Spec<Notice>} */ ({
      label: t("Notices"), key: (n) => n.number, sort: "-time", size: 10, none: t("You have had no notice."),
      columns: [
        timeColumn, { key: "short", title: t("Cover was short by"), figure: true, value: lacking },
        { key: "value", title: t("Value"), figure: true }, { key: "initial_margin", title: t("Initial margin"), figure: true },
        { key: "minimum_margin", title: t("Minimum margin"), figure: true }, { key: "number", title: t("No.") },
      ],
    }));
    const orders = table(/** @type {import("../kit/table.js").Spec<import("./portfolio-parts.js").Order>} */ ({
      label: t("Open orders"), key: (o) => o.order, size: 10, none: t("There is no open order."),
      columns: [
        sideColumn, { key: "qty", title: t("Quantity"), figure: true }, { key: "instrument", title: t("Instrument") },
        { key: "price", title: t("Price"), figure: true }, { key: "filled", title: t("Filled"), figure: true },
        { key: "stop", title: t("Stop price"), figure: true },
      ],
    }));
    const summary = h("section", { class: "card verdict" }, headline, advice);

    /** @param {Portfolio} p */
    function draw(p) {
      const said = verdict(p);
      summary.className = `card verdict is-${said.style}`;
      show(headline, said.headline);
      show(advice, [...said.advice, p.close_only && t("Your broker takes only orders that reduce a position.")].map((line) => line && h("p", null, line)),
        !isZero(p.initial_margin) && p.category !== "special" && gauge(p));
      const unit = `, ${p.currency}`;
      show(tiles, h("dl", { class: "tiles" },
        tile(t("Value") + unit, p.value, t("What counts as cover, less your debts, at present prices")),
        tile(t("Initial margin") + unit, p.initial_margin, t("Below this value you get a notice")),
        tile(t("Minimum margin") + unit, p.minimum_margin, t("Below this value positions are closed"))));
      parts.set(p);
      orders.set(p.orders);
    }

    const stream = listen(["portfolio"], frame, (/** @type {{portfolio?: Portfolio, notices?: Notice[]}} */ state, changed) => {
      if (changed.has("portfolio") && state.portfolio) draw(state.portfolio);
      if (changed.has("notices") || changed.has("portfolio")) notices.set(state.notices);
    });
    return {
      element: h("div", { class: "stack own-portfolio" }, summary, tiles, parts.positions,
        card(t("Notices"), notices.element), card(t("Open orders"), orders.element), parts.trades, parts.closeOuts),
      close: stream.close,
    };
  },
};
