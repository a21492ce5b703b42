// @ts-check
// The reader's language, and the translation of the console's English into it.
import { common, terms } from "../words/common.js";

/**
 * @typedef {"en" | "hy" | "ru"} Language
 * @typedef {Record<string, string[]>} Dictionary from English to Armenian and Russian
 * @typedef {import("./dom.js").Child} Child
 */

/** @type {Record<Language, string>} */
export const languages = { hy: "Հայերեն", en: "English", ru: "Русский" };

/** @type {(code: string | undefined) => code is Language} */
const isLanguage = (code) => Object.hasOwn(languages, code ?? "");

export const language = [localStorage.getItem("luma.language"), ...navigator.languages].map((code) => code?.split("-")[0]).find(isLanguage) ?? "en";

document.documentElement.lang = language;

/** @param {string[] | undefined} three English, Armenian and Russian */
export const spoken = (three) => three?.[["en", "hy", "ru"].indexOf(language)];

/**
 * Changes the language by loading the page again, so that no figure typed in one language is read in another.
 * @param {string} code
 */
export function speak(code) {
  localStorage.setItem("luma.language", code);
  location.reload();
}

/**
 * Returns a script's t, which translates an English text and fills in its {placeholders}.
 * @param {Dictionary} written the texts that stand in the script
 * @param {Dictionary} [computed] those that it looks up by a variable
 */
export function words(written, computed) {
  const dictionary = new Map(Object.entries({ ...terms, ...common, ...computed, ...written }));
  /** @param {string} english */
  const translate = (english) => (language !== "en" && dictionary.get(english)?.[language === "hy" ? 0 : 1]) || english;
  /** @type {(english: string, values: Record<string, Child>) => Child[]} */
  const rich = (english, values) => translate(english).split(/\{(\w+)\}/).map((part, i) => (i % 2 ? values[part] : part));
  /** @type {(english: string, values?: Record<string, string | number | bigint | undefined>) => string} */
  const t = (english, values) => (values ? rich(english, values).join("") : translate(english));
  return Object.assign(t, { rich, has: (/** @type {string} */ english) => dictionary.has(english) });
}
