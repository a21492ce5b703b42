// @ts-check
// The frame around the pages: it opens the one in the address, keeps it current, and says so when it is not.
import { Failure, get } from "./kit/api.js";
import { $, h, show } from "./kit/dom.js";
import { action } from "./kit/form.js";
import { clock, span, useZone } from "./kit/format.js";
import { openMenu, showDay, showHeader } from "./kit/header.js";
import { switcher, translationNotice } from "./kit/languages.js";
import { loginForm } from "./kit/login.js";
import { dismissAll, explain } from "./kit/notify.js";
import { pagesOf } from "./kit/page.js";
import { logOut } from "./kit/session.js";
import { language } from "./kit/words.js";
import { t } from "./words/frame.js";

/**
 * @typedef {import("./kit/page.js").Status} Status
 * @typedef {import("./kit/dom.js").Child} Child
 *
 * @typedef {object} Visit a page, from when it is asked for until another is
 * @property {string} key the login and the page's name
 * @property {string} name
 * @property {string} argument
 * @property {import("./kit/page.js").Page} [page]
 * @property {import("./kit/page.js").View} [view]
 * @property {boolean} [busy] it is being opened or updated
 * @property {number} due when it is to be updated
 * @property {Child} [fault] why its figures are stale
 * @property {number} [fresh] when they were last known to be current
 */

const [pace, staleAfter, patience] = [1000, 3500, 5000];

/** @type {Status | undefined} */
let status;
/** @type {Visit | undefined} */
let visit;
/** @type {Child} why the node's status is not known */
let fault;
let [heard, skew, turn, timer] = [0, 0, 0, 0];

/** @param {Status} latest */
function adopt(latest) {
  if (latest.time !== status?.time) skew = Date.parse(latest.time) - Date.now();
  [status, heard, fault] = [latest, Date.now(), undefined];
  useZone(status.timezone);
}

/** Asks the node for its status, and goes on doing so unless the page is pushed. */
async function poll() {
  const mine = ++turn;
  clearTimeout(timer);
  try {
    const latest = await get("status", undefined, patience);
    if (mine !== turn) return;
    adopt(latest);
    route();
  } catch (failure) {
    if (mine !== turn) return;
    if (failure instanceof Failure && (failure.status === 401 || failure.field === "factor")) return showLogin();
    fault = explain(failure);
  }
  [$("login").hidden, $("shell").hidden] = [true, false];
  tick();
  timer = setTimeout(() => (visit?.view && visit.page?.pushed) || poll(), document.hidden ? 10 * pace : pace);
}

function route() {
  if (!status) return;
  const [asked, ...rest] = location.hash.slice(1).split("/");
  const pages = pagesOf(status.login);
  const { name } = pages.find((page) => page.name === asked) ?? pages[0];
  const argument = name === asked ? new URLSearchParams(`a=${rest.join("/").replace(/[&+]/g, encodeURIComponent)}`).get("a") ?? "" : "";
  const { login } = status;
  const key = [login.name, login.role, login.member, login.trader, login.client, login.account, name].join(" ");
  if (visit?.key === key && visit.argument !== argument && visit.view?.go) {
    Object.assign(visit, { argument, due: 0 });
    visit.view.go(argument);
  } else if (visit?.key !== key || visit.argument !== argument) {
    leave();
    visit = { key, name, argument, due: 0 };
  }
  showHeader(status, name);
  update(visit, status);
}

function leave() {
  visit?.view?.close?.();
  visit = undefined;
  show($("page"));
  show($("trouble"));
}

/**
 * @param {Visit} v
 * @returns {import("./kit/page.js").Frame}
 */
const frameFor = (v) => ({
  status(news) {
    if (v !== visit || !status) return;
    adopt({ ...status, ...news });
    tick();
  },
  lost(why) {
    if (!v.fault) v.fresh = Date.now();
    v.fault = why;
    if (!why) fault = undefined;
    tick();
  },
  check: poll,
});

/**
 * Opens a page if it is not open yet, and has it fetch its figures if that is due.
 * @param {Visit} v
 * @param {Status} known
 */
async function update(v, known) {
  if (v.busy || v.due > Date.now() || (v.view && v.page?.pushed)) return;
  v.busy = true;
  try {
    const page = (v.page ??= /** @type {import("./kit/page.js").Page} */ ((await import(`./pages/${v.name}.js`)).default));
    if (v !== visit) return;
    v.due = Date.now() + (page.every ?? 0);
    if (!v.view) {
      v.view = await page.open(known, v.argument, frameFor(v));
      if (v !== visit) return v.view.close?.();
      document.body.classList.toggle("full", Boolean(page.full));
      $("page").replaceChildren(v.view.element);
    }
    await v.view.update?.(known);
    if (!page.pushed) [v.fault, v.fresh] = [undefined, Date.now()];
    if (v === visit) show($("trouble"));
  } catch (failure) {
    v.due = 0;
    if (failure instanceof Failure && (failure.status === 0 || failure.status >= 500)) v.fault = explain(failure);
    else if (v === visit) show($("trouble"), v.page ? explain(failure) : t("This page could not be loaded. Reload to try again."));
    if (!(failure instanceof Failure)) console.error(failure);
  } finally {
    v.busy = false;
    tick();
  }
}

/** Moves the clock, and raises or lowers the red bar. */
function tick() {
  const slow = status && !visit?.page?.pushed && !document.hidden && Date.now() - heard > staleAfter && t("this node is slow to answer");
  const why = visit?.fault || fault || slow;
  const from = visit?.fault && visit.page?.pushed ? visit.fresh : visit?.fresh && Math.min(visit.fresh, heard);
  $("stale").hidden = !why;
  // Only the reason is announced. A screen reader would otherwise read the age out every second.
  show($("stale-why"), why && (from ? t.rich("These figures are stale: {why}.", { why }) : t.rich("There are no figures to show: {why}.", { why })));
  show($("stale-age"), why && from && t("They are from {time}, {span} ago.", { time: clock(from + skew), span: span(Date.now() - from) }));
  if (status) showDay(status, Date.now() + skew);
}

function showLogin() {
  leave();
  dismissAll();
  status = fault = undefined;
  document.title = "Luma";
  document.body.classList.remove("full");
  for (const id of ["nav", "who", "day", "alarms"]) show($(id));
  if (!$("login").hidden) return;
  [$("login").hidden, $("shell").hidden] = [false, true];
  show($("login-form"), loginForm(poll), h("a", { href: "public/" }, t("Prices and bulletins")), switcher(), h("p", { class: "hint" }, translationNotice()));
  $("login").querySelector("input")?.focus();
}

/** Brings the page up to date at once. */
function hurry() {
  if (!visit || (visit.view && visit.page?.pushed)) return;
  visit.due = 0;
  poll();
}

show($("skip"), t("Skip to the page"));
show($("menu"), t("Menu"));
show($("session"), switcher(), action(t("Log out"), async () => {
  await logOut().catch((failure) => failure.status === 401 || Promise.reject(failure));
  history.replaceState(null, "", location.pathname);
  turn++;
  clearTimeout(timer);
  showLogin();
}));
show($("notice"), language !== "en" && translationNotice());
$("nav").ariaLabel = t("Pages");
$("day").ariaLabel = t("The day");

$("skip").addEventListener("click", (event) => {
  event.preventDefault(); // The address names the page.
  $("main").focus();
});
$("menu").addEventListener("click", () => openMenu($("menu").ariaExpanded !== "true"));
$("nav").addEventListener("click", () => {
  openMenu(false);
  $("main").focus({ preventScroll: true });
});
addEventListener("hashchange", () => {
  route();
  hurry();
});
addEventListener("luma:changed", hurry);
document.addEventListener("visibilitychange", hurry);
setInterval(tick, 500);
poll();
