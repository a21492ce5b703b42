// @ts-check
import { words } from "../kit/words.js";

export const t = words({
  "reference": ["հենակետային", "опорная"],
  "Spread {spread}": ["Սպրեդ {spread}", "Спред {spread}"],
  "The book is empty.": ["Հայտերի գիրքը դատարկ է։", "Книга заявок пуста."],
  "Orders: {n}": ["Հայտեր՝ {n}", "Заявок: {n}"],
  "Depth": ["Հայտերի գիրք", "Книга заявок"],
  "Buying": ["Գնում", "Покупка"],
  "Selling": ["Վաճառք", "Продажа"],
  "One side is empty": ["Մի կողմը դատարկ է", "Одна сторона пуста"],
  "It did not trade today, so it has no post-trading session.": ["Այսօր գործարքներ չեն եղել, ուստի հետառևտուր չկա։", "Сегодня сделок не было, поэтому послеторгового периода нет."],
  "At the VWAP": ["ՄԿԳ-ով", "По СВЦ"],
  "Open": ["Բացում", "Открытие"],
  "High": ["Առավելագույն", "Максимум"],
  "Low": ["Նվազագույն", "Минимум"],
  "Band": ["Գնային միջանցք", "Ценовой коридор"],
  "a member": ["անդամ", "участник"],
  "Trade {trade}: {buyer} bought from {seller}": ["Գործարք {trade}. գնորդ՝ {buyer}, վաճառող՝ {seller}", "Сделка {trade}: покупатель {buyer}, продавец {seller}"],
  "Latest trades": ["Վերջին գործարքները", "Последние сделки"],
  "No trade yet today.": ["Այսօր դեռ գործարք չկա։", "Сегодня сделок ещё нет."],
  "Kind": ["Տեսակ", "Вид"],
  "Post-trading queues": ["Հետառևտրի հերթեր", "Очереди послеторгового периода"],
  "{instrument} today": ["{instrument} այսօր", "{instrument} сегодня"],
});
