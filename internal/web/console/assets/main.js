// The frame around the pages: logging in, asking the node once a second, and saying so when it has not answered.
import { get, logIn, logOut } from "./api.js";
import { $, h, show, text } from "./dom.js";
import { clock, span, useZone } from "./format.js";
import alerts from "./pages/alerts.js";
import clearing from "./pages/clearing.js";
import clients from "./pages/clients.js";
import cluster from "./pages/cluster.js";
import controls from "./pages/controls.js";
import makers from "./pages/makers.js";
import market from "./pages/market.js";
import members from "./pages/members.js";

// A page has a title, perhaps the roles that get it, and open(status, argument), which returns its element and an
// update(status) that fetches its figures.
const pages = { market, members, clearing, makers, clients, alerts, cluster, controls };
const phases = ["idle", "pre-trading", "trading", "post-trading", "closed"];
const [pace, staleAfter] = [1000, 3500];

let current; // the page that is open
let fresh; // when its figures were last fetched
let fault = "";
let turn = 0;

const allowed = (name, status) => Object.hasOwn(pages, name) && (pages[name].roles?.includes(status.login.role) ?? true);

function showDay(status, name) {
  const { login, next } = status;
  show($("nav"), Object.keys(pages).filter((p) => allowed(p, status))
    .map((p) => h("a", { href: `#${p}`, "aria-current": p === name && "page" }, pages[p].title)));
  show($("who"), [...new Set([login.name, login.member ?? login.role])].join(" · "));
  const schedule = { none: "No schedule: the operator moves the day", held: "The schedule is on hold", "by-hand": "This day moves by hand" };
  show($("day"),
    h("strong", null, status.name),
    h("div", { class: "phases" }, phases.map((p) => text(p === status.phase && "now", p))),
    status.phase !== "idle" && text("", status.date),
    next ? text("", text("dim", `${next.step} at ${clock(next.at)}, in `), span(Date.parse(next.at) - Date.parse(status.time)))
      : text(status.schedule === "held" ? "warn" : "dim", schedule[status.schedule]),
    text("clock", clock(status.time), text("dim", ` ${status.timezone}`)));
  show($("alarms"), status.alarms.map((a) => h("div", null, `Alarm: ${a.text}`)));
}

async function refresh() {
  const mine = ++turn;
  try {
    const status = await get("status");
    useZone(status.timezone);
    const [asked, ...rest] = location.hash.slice(1).split("/");
    const name = allowed(asked, status) ? asked : "market";
    const key = `${status.login.name} ${status.login.role} ${location.hash}`;
    const page = current?.key === key ? current : { key, ...(await pages[name].open(status, decodeURIComponent(rest.join("/")))) };
    await page.update(status);
    if (mine !== turn) return;
    if (page !== current) $("page").replaceChildren((current = page).element);
    showDay(status, name);
    [fresh, fault] = [{ at: performance.now(), time: status.time }, ""];
    showLogin(false);
  } catch (failure) {
    if (mine !== turn) return;
    if (failure.status === 401) return showLogin(true);
    fault = failure.message;
    if (!fresh) showLogin(false);
  }
  judge();
  setTimeout(() => mine === turn && refresh(), document.hidden ? 10 * pace : pace);
}

function judge() {
  const age = fresh ? performance.now() - fresh.at : Infinity;
  $("stale").hidden = !fault && age < staleAfter;
  const why = fault || "this node is slow to answer";
  show($("stale"), fresh ? `These figures are stale. They are from ${clock(fresh.time)}, ${span(age)} ago: ${why}.`
    : `There are no figures to show: ${why}.`);
}

function showLogin(wanted) {
  [$("login").hidden, $("shell").hidden] = [!wanted, wanted];
  if (wanted) {
    current = fresh = undefined;
    for (const id of ["page", "alarms", "toasts"]) show($(id));
    $("confirm").close();
    $("login").elements.login.focus();
  }
}

$("login").addEventListener("submit", async (event) => {
  event.preventDefault();
  const { login, password } = event.target.elements;
  try {
    await logIn(login.value.trim(), password.value);
    show($("login-error"));
    refresh();
  } catch (failure) {
    show($("login-error"), failure.status === 401 ? "The login or the password is wrong." : failure.message);
  }
  password.value = "";
});
$("logout").addEventListener("click", () => logOut().then(refresh, refresh));
for (const event of ["hashchange", "luma:changed", "visibilitychange"]) addEventListener(event, () => current && refresh());
setInterval(judge, 500);
refresh();
