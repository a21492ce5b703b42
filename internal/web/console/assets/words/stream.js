// @ts-check
import { words } from "../kit/words.js";

export const t = words({
  "the session has ended": ["աշխատաշրջանն ավարտվել է", "сеанс завершён"],
  "this login has too many windows open; click here to use this one": [
    "այս մուտքանվամբ չափազանց շատ պատուհան է բացված․ սեղմեք այստեղ՝ սա օգտագործելու համար",
    "под этим логином открыто слишком много окон; нажмите здесь, чтобы работать в этом"],
  "this node does not answer": ["այս հանգույցը չի պատասխանում", "этот узел не отвечает"],
  "this node is stopping, or has no quorum": ["այս հանգույցը կանգ է առնում կամ քվորում չունի", "этот узел останавливается или потерял кворум"],
});
