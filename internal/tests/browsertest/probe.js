// What the tests run inside the page. A function throws while what it looks for is not there, and is then called again.
(() => {
  const tidy = (text) => (text ?? "").replace(/\s+/g, " ").trim();
  const scope = () => [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
  const usable = (selector, within = scope()) => [...within.querySelectorAll(selector)].filter((e) => e.checkVisibility() && !e.disabled);
  const named = (label) => (e) =>
    [e.name, e.ariaLabel, e.labels?.[0]?.firstChild?.textContent, e.labels?.[0]?.textContent, e.textContent].some((name) => tidy(name) === label);
  const buttons = (label, within) => usable("button, a, summary, [role=option]", within).filter(named(label)).filter((e) => !e.closest("form.busy, button.busy"));
  const inputs = (name, within) => usable("input, select, textarea", within).filter(named(name));

  function must(found) {
    if (!found) throw new Error("not so");
    return found;
  }

  let [target, missed, form] = [undefined, false, undefined];

  // A click that would land elsewhere, because the page has moved since the aim, is held back.
  for (const type of ["pointerdown", "mousedown", "mouseup", "click"]) {
    addEventListener(type, (event) => {
      if (!target || !event.isTrusted) return;
      if (type === "pointerdown") missed = !target.contains(event.target);
      if (type === "click") [missed, target] = [missed || !target.contains(event.target), undefined];
      if (!missed) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    }, true);
  }

  function aim(element) {
    must(element).scrollIntoView({ block: "nearest", inline: "nearest" });
    const middle = () => {
      const box = element.getClientRects()[0];
      return [box.left + box.width / 2, box.top + box.height / 2];
    };
    const hit = () => document.elementFromPoint(...middle());
    if (!element.contains(hit())) element.scrollIntoView({ block: "center", inline: "center" });
    hit()?.closest("#toasts > *")?.contains(element) === false && hit().closest("#toasts > *").remove();
    if (!element.contains(hit())) throw new Error(`it is covered by ${hit()?.outerHTML.slice(0, 200)}`);
    [target, missed] = [element, false];
    return middle();
  }

  function changed(input) {
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
  }

  function overflow() {
    const { scrollWidth, clientWidth } = document.documentElement;
    if (scrollWidth <= clientWidth) return [];
    const wide = [...document.body.querySelectorAll("*")].findLast((e) => !e.closest(".scroll") && e.getBoundingClientRect().right > clientWidth + 1);
    return [`the page is ${scrollWidth} pixels wide in a window of ${clientWidth}, as at ${wide?.outerHTML.slice(0, 200)}`];
  }

  // A phone may have no room for a long choice, but a desktop has.
  function clipped() {
    const pen = document.createElement("canvas").getContext("2d");
    return usable("select").filter((list) => {
      const { fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(list);
      const arrow = 16;
      pen.font = `${fontSize} ${fontFamily}`;
      return innerWidth > 900 && pen.measureText(list.selectedOptions[0]?.text ?? "").width > list.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - arrow;
    }).map((list) => `the list ${list.name} clips "${list.selectedOptions[0].text}"`);
  }

  window.probe = {
    must: (value) => must(value === true),
    ready: () => document.querySelector("#shell") ? usable("#login input, #page > *").length > 0 : document.readyState === "complete",
    painted: () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => resolve(true)))),
    aimAtLabel: (label) => aim(buttons(label).find((e) => !e.closest("#nav, th")) ?? buttons(label)[0]),
    aimAtSelector: (selector) => aim(usable(selector, document)[0]),
    aimInForm: (label) => aim(buttons(label, form)[0]),
    aimInRow: (phrase, label) => aim(usable("tr").filter((row) => tidy(row.innerText).includes(phrase)).flatMap((row) => buttons(label, row))[0]),
    missed() {
      const unanswered = target?.isConnected === false; // It went before the button came up, so there was no click.
      target = undefined;
      return missed || unanswered;
    },
    focusIsOn: (label) => document.activeElement !== document.body && named(label)(document.activeElement),

    // enter focuses a field, and returns whether its value is to be typed. Lists, dates and boxes are set here.
    enter(button, name, value) {
      form = button ? must(buttons(button).map((e) => e.form).find((f) => f && inputs(name, f).length)) : undefined;
      const input = must(inputs(name, form)[0]);
      input.focus();
      if (input.type === "checkbox") input.checked = value === "true";
      else if (input.options) must([...input.options].find((o) => o.value === value || tidy(o.text) === value)).selected = true;
      else if (["date", "month", "time", "datetime-local"].includes(input.type)) input.value = value;
      else return input.select() ?? true;
      changed(input);
      return false;
    },
    closeList() {
      const input = document.activeElement;
      if (input.role === "combobox") [input.blur(), input.focus()];
      return true;
    },
    upload(name, fileName, base64) {
      const [input, chosen] = [must(inputs(name)[0]), new DataTransfer()];
      chosen.items.add(new File([Uint8Array.from(atob(base64 ?? ""), (c) => c.charCodeAt(0))], fileName));
      input.files = chosen.files;
      changed(input);
      return true;
    },

    async faults() {
      const { violations } = await window.axe.run(document, { resultTypes: ["violations"], preload: false });
      return overflow().concat(clipped(), violations.filter((v) => ["serious", "critical"].includes(v.impact)).map((v) =>
        `${v.id} (${v.nodes.length}): ${v.nodes[0].html.slice(0, 200)}: ${v.nodes[0].failureSummary}`));
    },
  };
})();
