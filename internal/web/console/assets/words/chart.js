// @ts-check
import { words } from "../kit/words.js";

export const t = words({
  "Quote": ["Գնանշում", "Котировка"],
  "Price from {from} to {to}. The last price is {price}.": ["Գինը {from}–{to} ժամերին։ Վերջին գինը {price} է։", "Цена с {from} до {to}. Последняя цена: {price}."],
  "No trade yet today.": ["Այսօր դեռ գործարք չկա։", "Сегодня сделок ещё нет."],
  "Price and volume from {from} to {to}. The last price is {price}.": [
    "Գինը և ծավալը {from}-ից մինչև {to}։ Վերջին գինը {price} է։", "Цена и объём с {from} до {to}. Последняя цена {price}."],
});
