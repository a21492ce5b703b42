// @ts-check
// The whole part of an amount in words, since a zero too many is easy to miss in figures.
import { language } from "./words.js";

/** @param {string} list */
const split = (list) => ["", ...list.split(" ")];

const names = {
  en: {
    zero: "zero",
    small: split("one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"),
    tens: split("ten twenty thirty forty fifty sixty seventy eighty ninety"),
    scales: split("thousand million billion trillion quadrillion quintillion"),
    joint: "-",
  },
  hy: {
    zero: "զրո",
    small: split("մեկ երկու երեք չորս հինգ վեց յոթ ութ ինը տասը տասնմեկ տասներկու տասներեք տասնչորս տասնհինգ տասնվեց տասնյոթ տասնութ տասնինը"),
    tens: split("տասը քսան երեսուն քառասուն հիսուն վաթսուն յոթանասուն ութսուն իննսուն"),
    scales: split("հազար միլիոն միլիարդ տրիլիոն կվադրիլիոն կվինտիլիոն"),
    joint: "",
  },
  ru: {
    zero: "ноль",
    small: split("один два три четыре пять шесть семь восемь девять десять одиннадцать двенадцать тринадцать четырнадцать пятнадцать шестнадцать семнадцать восемнадцать девятнадцать"),
    tens: split("десять двадцать тридцать сорок пятьдесят шестьдесят семьдесят восемьдесят девяносто"),
    scales: split("тысяч миллион миллиард триллион квадриллион квинтиллион"),
    joint: " ",
  },
}[language];

const russianHundreds = split("сто двести триста четыреста пятьсот шестьсот семьсот восемьсот девятьсот");

/** @param {number} n from 1 to 9 */
const hundreds = (n) => ({ en: `${names.small[n]} hundred`, hy: n > 1 ? `${names.small[n]} հարյուր` : "հարյուր", ru: russianHundreds[n] })[language];

/**
 * @param {number} n from 1 to 999
 * @param {number} scale 1 for thousands, 2 for millions
 */
function group(n, scale) {
  const rest = n % 100;
  const under = rest < 20 ? names.small[rest] : [names.tens[Math.floor(rest / 10)], names.small[rest % 10]].filter(Boolean).join(names.joint);
  const count = [n >= 100 && hundreds(Math.floor(n / 100)), under].filter(Boolean).join(" ");
  if (!scale) return count;
  if (language !== "ru") return `${count} ${names.scales[scale]}`;
  const form = ["one", "few", "many"].indexOf(new Intl.PluralRules("ru").select(n));
  // A thousand is feminine.
  return scale === 1 ? `${count.replace(/один$/, "одна").replace(/два$/, "две")} ${names.scales[1]}${["а", "и", ""][form]}`
    : `${count} ${names.scales[scale]}${["", "а", "ов"][form]}`;
}

/** @param {string} amount decimal text, whose sign and fraction are left out */
export function inWords(amount) {
  const groups = amount.replace(/^-|\..*$/g, "").match(/\d{1,3}(?=(\d{3})*$)/g) ?? [];
  return groups.flatMap((digits, i) => (Number(digits) ? group(Number(digits), groups.length - 1 - i) : [])).join(" ") || names.zero;
}
