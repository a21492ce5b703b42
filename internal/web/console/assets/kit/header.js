// @ts-check
// What stands above every page: the menu, the login, the day's phase and clock, and the alarms.
import { t } from "../words/frame.js";
import { $, h, show, text } from "./dom.js";
import { clock, date, span } from "./format.js";
import { pagesOf } from "./page.js";
import { alarm, term } from "./terms.js";

/** @typedef {import("./page.js").Status} Status */

const phases = ["idle", "pre-trading", "trading", "post-trading", "closed"];

/** @type {Record<string, string>} */
const schedules = {
  none: t("No schedule: the operator moves the day"), held: t("The schedule is on hold"), "by-hand": t("This day moves by hand"),
};

/** @param {boolean} open whether a narrow window shows the menu */
export function openMenu(open) {
  $("menu").ariaExpanded = String(open);
}

/**
 * @param {Status} status
 * @param {string} name of the open page
 */
export function showHeader({ login, name: exchange }, name) {
  const pages = pagesOf(login);
  const title = pages.find((page) => page.name === name)?.title;
  document.title = `${title} · ${exchange}`;
  show($("title"), title);
  $("nav").classList.toggle("many", pages.length > 8);
  show($("nav"), pages.map((page) => h("a", {
    key: page.name, href: `#${page.name}`, class: page.starts && "starts", "aria-current": page.name === name && "page",
  }, page.title)));
  show($("who"), [...new Set([login.name, login.member ?? term(login.role), login.trader ?? login.client ?? login.account])].filter(Boolean).join(" · "));
}

/**
 * @param {Status} status
 * @param {number} now by the exchange's clock
 */
export function showDay(status, now) {
  const { next, phase } = status;
  const step = next && (next.step === "open" ? t("opening") : next.step === "settle" ? t("settlement") : term(next.step));
  show($("day"),
    h("strong", { class: "exchange" }, status.name),
    h("div", { class: "phases" }, phases.map((p) => h("span", { "aria-current": p === phase && "step" }, term(p)))),
    phase !== "idle" && text("", date(status.date)),
    next ? text("dim", t.rich("{step} at {time}, in {span}", { step, time: clock(next.at), span: text("plain", span(Date.parse(next.at) - now)) }))
      : text(status.schedule === "held" ? "warn" : "dim", schedules[status.schedule]),
    status.paused_until && Date.parse(status.paused_until) > now && text("warn", t("Matching is paused until {time}", { time: clock(status.paused_until) })),
    text("clock", clock(now), text("dim", ` ${status.timezone}`)));
  show($("alarms"), status.alarms?.map((raised) => h("div", null, t.rich("Alarm: {text}", { text: alarm(raised) }))));
}
