// @ts-check
import { t } from "../words/kit.js";
import { h, keep } from "./dom.js";
import { language, languages, speak } from "./words.js";

/** Returns the list from which the reader chooses a language. */
export function switcher() {
  const list = h("select", { name: "language", class: "language", "aria-label": t("Language"), onchange: (event) => speak(event.target.value) },
    Object.entries(languages).map(([code, name]) => h("option", { value: code, lang: code, selected: code === language }, name)));
  return keep(list);
}

/** Returns what must be said of the translations. */
export const translationNotice = () => t("The Armenian and Russian translations are model-written and unreviewed.");
