// @ts-check
// Importing a file into a broker's or a dealer's books, after a preview.
import { ask } from "../kit/api.js";
import { names } from "../kit/command-fields.js";
import { perform } from "../kit/commands.js";
import { h } from "../kit/dom.js";
import { field } from "../kit/fields.js";
import { form } from "../kit/form.js";
import { picker } from "../kit/picker.js";
import { english } from "../kit/terms.js";
import { t } from "../words/clients.js";

/**
 * @param {object} spec
 * @param {string} spec.path of the route
 * @param {string} [spec.member] whose books they are, unless the reader chooses
 * @param {string} spec.who the label of that choice
 * @param {string} spec.files the label of the file
 */
export async function importForm({ path, member, who, files }) {
  const sheet = field({ name: "sheet", label: files, type: "file", required: true });
  const options = member ? [] : (await names()).members.map((m) => [m.id, m.name || m.id]);
  /** @param {Record<string, string>} values */
  async function run(values) {
    const [file] = sheet.input.files ?? [];
    const body = new Blob([await file.arrayBuffer()]); // What is imported is what was previewed, even if the file changes.
    const query = { member: member ?? values.member, name: file.name };
    /** @type {{lines: string[]}} */
    const { lines } = await ask(`dry-run/${path}`, body, query);
    return Boolean(await perform({
      path, body, query, sentence: t("Import {file} into the books of {broker}", { file: file.name, broker: query.member }),
      action: t("Import"), details: h("ul", null, lines.map((line) => h("li", null, english(line)))),
    }));
  }
  return form({
    label: t("Import a sheet"), actions: [{ label: t("Preview"), run }],
    fields: [!member && picker({ name: "member", label: who, required: true, options }), sheet],
  });
}
