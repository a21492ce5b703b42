// @ts-check
import { words } from "../kit/words.js";

export const t = words({
  "Log in": ["Մուտք գործել", "Войти"],
  "The login or the password is wrong.": ["Մուտքանունը կամ գաղտնաբառը սխալ է։", "Неверный логин или пароль."],
});
