// @ts-check
// What a dealer may set, which this browser keeps for the login.
import { h } from "../kit/dom.js";
import { checkbox, figure } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { grouped, isZero } from "../kit/format.js";
import { dialog } from "../kit/notify.js";
import { t } from "../words/terminal.js";

/** @typedef {import("./types.js").Terms} Terms */

/** @param {string} login */
export function settings(login) {
  const name = `luma.terminal.${login}`;
  /** @returns {Terms} */
  const read = () => ({ letters: "true", ...JSON.parse(localStorage.getItem(name) ?? "{}") });

  return {
    /** Returns those of the limits against slips that the dealer has set. */
    limits: () => Object.fromEntries(Object.entries(read()).filter(([key, value]) => key.startsWith("max_") && value)),
    letters: () => read().letters === "true",
    /** @param {import("./types.js").Preview} defaults the limits that hold where none is set */
    edit(defaults) {
      const now = read();
      /** @type {(key: "max_value" | "max_through", label: string) => import("../kit/fields.js").Field} */
      const limit = (key, label) => figure({
        name: key, label, value: now[key], decimals: 2, attributes: { placeholder: grouped(defaults[key]) },
        check: (value) => isZero(value) && t("Write an amount above zero."),
      });
      /** @param {Terms} values */
      function run(values) {
        localStorage.setItem(name, JSON.stringify(values));
        close();
      }
      const { close } = dialog(t("Settings"), h("p", null, t("The terminal asks before it sends an order beyond either limit.")), form({
        stacked: true,
        fields: [
          limit("max_value", t("An order's value, AMD")), limit("max_through", t("A price worse than the market by, %")),
          checkbox({ name: "letters", label: t("Letter keys are shortcuts"), value: now.letters }),
        ],
        actions: [{ label: t("Save"), style: "primary", run }],
      }));
    },
  };
}
