// @ts-check
// What each command is called and what it does, in English, Armenian and Russian.

/**
 * @typedef {object} Wording
 * @property {string[]} label of its button
 * @property {string[]} says its sentence, without a full stop; a {key} is one that the command must have
 * @property {string[]} [means] what follows, that no event shows
 */

/** @type {(label: string[], says: string[], means?: string[]) => Wording} */
const verb = (label, says, means) => ({ label, says, means });

const importing = ["Import", "Ներմուծել", "Импортировать"];
const switchOn = ["Switch on", "Միացնել", "Включить"];
const switchOff = ["Switch off", "Անջատել", "Выключить"];
const save = ["Save", "Պահպանել", "Сохранить"];
const record = ["Record", "Գրանցել", "Записать"];
const setPrice = ["Set price", "Սահմանել գինը", "Задать цену"];

/**
 * A verb with a phase, a switch or a file has an entry for each, such as "phase closed".
 * @type {Record<string, Wording>}
 */
export const verbs = {
  "open": verb(["Open the day", "Բացել օրը", "Открыть день"], ["Open the trading day of {date}", "Բացել {date} առևտրային օրը", "Открыть торговый день {date}"],
    ["No earlier date can be opened afterwards.", "Դրանից հետո ավելի վաղ օր հնարավոր չէ բացել։", "После этого открыть более раннюю дату нельзя."]),
  "phase": verb(["Change the phase", "Փոխել փուլը", "Сменить период"], ["Move the day to {phase}", "Անցնել «{phase}» փուլին", "Перейти к периоду «{phase}»"]),
  "phase trading": verb(["Start trading", "Սկսել առևտուրը", "Начать торги"], ["Start trading", "Սկսել առևտուրը", "Начать торги"],
    ["Orders are taken from now on. The day cannot go back.", "Այսուհետ հայտերն ընդունվում են։ Օրը հետ չի գնում։", "С этого момента заявки принимаются. Вернуться назад нельзя."]),
  "phase post-trading": verb(["End trading", "Ավարտել առևտուրը", "Завершить торги"],
    ["End trading, and start post-trading", "Ավարտել առևտուրը և սկսել հետառևտուրը", "Завершить торги и начать послеторговый период"]),
  "phase closed": verb(["Close the day", "Փակել օրը", "Закрыть день"],
    ["Close the day, and net its trades", "Փակել օրը և հաշվանցել գործարքները", "Закрыть день и провести неттинг сделок"]),
  "settle": verb(["Settle", "Կատարել վերջնահաշվարկ", "Провести расчёты"], ["Settle the day", "Կատարել օրվա վերջնահաշվարկը", "Провести расчёты за день"],
    ["Every balance is paid out, and the day is frozen.", "Բոլոր մնացորդները վճարվում են, և օրն այլևս չի փոխվում։", "Все остатки выплачиваются, и день больше не меняется."]),
  "extend": verb(["Extend trading", "Երկարացնել առևտուրը", "Продлить торги"], ["Put off the end of trading by {by}", "Հետաձգել առևտրի ավարտը՝ {by}", "Отложить конец торгов на {by}"],
    ["It can still be ended by hand.", "Այն դեռ կարելի է ավարտել ձեռքով։", "Их по-прежнему можно завершить вручную."]),
  "hold-schedule": verb(["Hold the schedule", "Կանգնեցնել ժամանակացույցը", "Остановить расписание"],
    ["Keep the schedule from taking any step", "Կանգնեցնել ժամանակացույցի բոլոր քայլերը", "Остановить все шаги расписания"]),
  "resume-schedule": verb(["Resume the schedule", "Վերսկսել ժամանակացույցը", "Возобновить расписание"], ["Let the schedule go on", "Վերսկսել ժամանակացույցը", "Возобновить расписание"],
    ["Steps that have fallen due are taken at once.", "Ժամկետը հասած քայլերը կատարվում են անմիջապես։", "Наступившие шаги выполняются сразу."]),
  "set-clock": verb(["Set the clock", "Ուղղել ժամացույցը", "Установить часы"],
    ["Set the exchange's time to this node's clock", "Բորսայի ժամանակը սահմանել այս հանգույցի ժամացույցով", "Установить время биржи по часам этого узла"],
    ["Unless the schedule is held, steps that are due by then are taken at once.", "Եթե ժամանակացույցը կանգնեցված չէ, ժամկետը հասած քայլերը կատարվում են անմիջապես։", "Если расписание не остановлено, наступившие шаги выполняются сразу."]),
  "upgrade": verb(["Upgrade", "Թարմացնել", "Обновить"], ["Move the exchange to a newer edition for good", "Բորսան ընդմիշտ տեղափոխել նոր խմբագրության", "Навсегда перевести биржу на новую редакцию"]),
  "note": verb(["Write a note", "Գրել նշում", "Сделать запись"], ["Write “{text}” in the day's journal", "Օրվա մատյանում գրել «{text}»", "Записать в журнал дня «{text}»"]),

  "halt": verb(["Halt", "Դադարեցնել", "Приостановить"], ["Halt trading in {instrument}", "Դադարեցնել {instrument} գործիքի առևտուրը", "Приостановить торги по {instrument}"],
    ["Its orders stay, and can still be cancelled.", "Հայտերը մնում են, և դրանք կարելի է չեղարկել։", "Заявки остаются, и их можно снимать."]),
  "resume": verb(["Resume", "Վերսկսել", "Возобновить"], ["Resume trading in {instrument}", "Վերսկսել {instrument} գործիքի առևտուրը", "Возобновить торги по {instrument}"]),
  "band": verb(["Set the band", "Սահմանել միջանցքը", "Задать коридор"],
    ["Change the band or the reference price of {instrument}", "Փոխել {instrument} գործիքի գնային միջանցքը կամ հենակետային գինը", "Изменить ценовой коридор или опорную цену {instrument}"]),
  "add-instrument": verb(["Add an instrument", "Ավելացնել գործիք", "Добавить инструмент"],
    ["List {instrument} with a tick of {tick}", "Ցուցակել {instrument} գործիքը՝ {tick} գնի քայլով", "Допустить к торгам {instrument} с шагом цены {tick}"]),
  "change-instrument": verb(["Change terms", "Փոխել պայմանները", "Изменить условия"], ["Change the terms of {instrument}", "Փոխել {instrument} գործիքի պայմանները", "Изменить условия {instrument}"]),
  "end-programme": verb(["End a programme", "Ավարտել ծրագիրը", "Завершить программу"],
    ["End the market makers' programme {id}", "Ավարտել շուկա ստեղծողների {id} ծրագիրը", "Завершить программу маркет-мейкеров {id}"]),
  "addressed": verb(["Addressed deals", "Հասցեական գործարքներ", "Адресные сделки"], ["Switch addressed deals", "Միացնել կամ անջատել հասցեական գործարքները", "Переключить адресные сделки"]),
  "addressed on": verb(switchOn, ["Allow addressed deals", "Թույլատրել հասցեական գործարքները", "Разрешить адресные сделки"]),
  "addressed off": verb(switchOff, ["Stop taking addressed deals", "Այլևս չընդունել հասցեական գործարքներ", "Запретить адресные сделки"]),
  "public": verb(["The public market", "Հանրային շուկա", "Публичные котировки"], ["Switch the public market", "Միացնել կամ անջատել հանրային շուկան", "Переключить публичные котировки"]),
  "public on": verb(switchOn, ["Show prices, charts and past bulletins to anyone", "Բոլորին ցույց տալ գները, գրաֆիկները և անցած տեղեկագրերը", "Показывать всем цены, графики и прошлые бюллетени"],
    ["It needs no login, and names no member.", "Մուտք չի պահանջվում, և ոչ մի անդամ չի նշվում։", "Вход не нужен, участники не называются."]),
  "public off": verb(switchOff, ["Stop showing the market to the public", "Այլևս ցույց չտալ շուկան հանրությանը", "Закрыть публичные котировки"]),
  "approvals": verb(["Approvals", "Հաստատումներ", "Утверждения"], ["Switch approvals", "Միացնել կամ անջատել հաստատումները", "Переключить утверждения"]),
  "approvals on": verb(switchOn, ["Require a second operator for money and access", "Միջոցների և հասանելիության համար պահանջել երկրորդ օպերատոր", "Требовать второго оператора для денег и доступа"]),
  "approvals off": verb(switchOff, ["Stop requiring a second operator", "Այլևս չպահանջել երկրորդ օպերատոր", "Больше не требовать второго оператора"],
    ["The requests that wait will lapse.", "Սպասող հարցումները կկորցնեն ուժը։", "Ожидающие запросы утратят силу."]),
  "thresholds": verb(["Change thresholds", "Փոխել շեմերը", "Изменить пороги"], ["Change the thresholds of surveillance", "Փոխել վերահսկողության շեմերը", "Изменить пороги надзора"]),
  "close-alert": verb(["Close the alert", "Փակել ահազանգը", "Закрыть сигнал"], ["Close the alert {alert}", "Փակել {alert} ահազանգը", "Закрыть сигнал {alert}"]),

  "cancel": verb(["Cancel the order", "Չեղարկել հայտը", "Снять заявку"], ["Cancel the order {id} of {member}", "Չեղարկել {member} անդամի {id} հայտը", "Снять заявку {id} участника {member}"]),
  "cancel-all": verb(["Cancel its orders", "Չեղարկել հայտերը", "Снять заявки"], ["Cancel the open orders of {member}", "Չեղարկել {member} անդամի բաց հայտերը", "Снять активные заявки участника {member}"]),
  "suspend": verb(["Suspend", "Կասեցնել", "Отстранить"], ["Suspend {member}", "Կասեցնել {member} անդամին", "Отстранить участника {member}"],
    ["Its orders are cancelled, and do not come back when it is reinstated.", "Նրա հայտերը չեղարկվում են և վերականգնվելիս չեն վերադառնում։", "Его заявки снимаются и при восстановлении не возвращаются."]),
  "reinstate": verb(["Reinstate", "Վերականգնել", "Восстановить"], ["Let {member} trade again", "Կրկին թույլ տալ {member} անդամին առևտուր անել", "Снова допустить к торгам участника {member}"]),
  "admit": verb(["Admit a member", "Ընդունել անդամ", "Принять участника"], ["Admit {member}", "Ընդունել {member} անդամին", "Принять участника {member}"]),
  "change-member": verb(["Change details", "Փոխել տվյալները", "Изменить данные"], ["Change the details of {member}", "Փոխել {member} անդամի տվյալները", "Изменить данные участника {member}"]),
  "retire": verb(["Retire", "Դադարեցնել անդամությունը", "Исключить"], ["End the membership of {member} for good", "Ընդմիշտ դադարեցնել {member} անդամի անդամությունը", "Навсегда исключить участника {member}"],
    ["Its money is paid out when the day settles.", "Նրա միջոցները կվճարվեն օրվա վերջնահաշվարկի ժամանակ։", "Его средства будут выплачены при расчётах за день."]),
  "add-trader": verb(["Add a trader", "Ավելացնել թրեյդեր", "Добавить трейдера"], ["Give {member} the trader {trader}", "{member} անդամին ավելացնել {trader} թրեյդերին", "Добавить участнику {member} трейдера {trader}"]),
  "remove-trader": verb(["Remove", "Հեռացնել", "Удалить"], ["Bar the trader {trader} for good", "Ընդմիշտ հեռացնել {trader} թրեյդերին", "Навсегда удалить трейдера {trader}"]),
  "change-accounts": verb(["Change our accounts", "Փոխել բորսայի հաշիվները", "Изменить счета биржи"], ["Change the exchange's own bank details", "Փոխել բորսայի բանկային տվյալները", "Изменить банковские реквизиты биржи"],
    ["Deposits are taken only in these accounts, and payments are made from them.", "Մուտքագրումներն ընդունվում են միայն այս հաշիվներին, և վճարումները կատարվում են դրանցից։", "Зачисления принимаются только на эти счета, и платежи идут с них."]),

  "deposit": verb(["Credit", "Մուտքագրել", "Зачислить"], ["Credit {amount} {currency} to {member}", "Մուտքագրել {amount} {currency}՝ {member} անդամին", "Зачислить {amount} {currency} участнику {member}"],
    ["The member can trade with it, or withdraw it, at once.", "Անդամը կարող է անմիջապես դրանով առևտուր անել կամ դուրս բերել այն։", "Участник сразу сможет торговать на эти деньги или вывести их."]),
  "withdraw": verb(["Pay out", "Վճարել", "Выплатить"], ["Pay {amount} {currency} out to {member}", "Վճարել {amount} {currency}՝ {member} անդամին", "Выплатить {amount} {currency} участнику {member}"]),
  "transfer": verb(["Transfer", "Փոխանցել", "Перевести"],
    ["Bring {amount} AMD of {member} in from the market “{market}”", "«{market}» շուկայից բերել {member} անդամի {amount} AMD", "Перевести {amount} AMD участника {member} с рынка «{market}»"]),
  "transfer out": verb(["Transfer", "Փոխանցել", "Перевести"],
    ["Send {amount} AMD of {member} out to the market “{market}”", "«{market}» շուկա ուղարկել {member} անդամի {amount} AMD", "Перевести {amount} AMD участника {member} на рынок «{market}»"]),
  "balance": verb(["Show a balance", "Ցույց տալ մնացորդը", "Показать остаток"], ["Show the {currency} of {member}", "Ցույց տալ {member} անդամի {currency} մնացորդը", "Показать остаток {currency} участника {member}"]),
  "confirm": verb(["Confirm", "Հաստատել", "Подтвердить"], ["Record that the payment {payment} has arrived", "Գրանցել, որ {payment} վճարումը տեղ է հասել", "Записать, что платёж {payment} дошёл"],
    ["It is no longer owed.", "Այն այլևս պարտք չէ։", "Он больше не числится долгом."]),
  "fail": verb(["Fail", "Չի հասել", "Не дошёл"], ["Record that the payment {payment} did not arrive", "Գրանցել, որ {payment} վճարումը տեղ չի հասել", "Записать, что платёж {payment} не дошёл"],
    ["It stays owed, and can then be issued again.", "Այն մնում է պարտք, և կարելի է կրկին թողարկել։", "Он остаётся долгом, и его можно выставить снова."]),
  "reissue": verb(["Reissue", "Կրկին թողարկել", "Выставить снова"],
    ["Issue the payment {payment} again, under a new reference", "Կրկին թողարկել {payment} վճարումը՝ նոր հղումով", "Выставить платёж {payment} снова, с новым референсом"]),
  "export-payments": verb(["Mark orders as sent", "Նշել հանձնարարականներն ուղարկված", "Отметить поручения отправленными"],
    ["Record that the orders of the issued payments have gone out", "Գրանցել, որ թողարկված վճարումների հանձնարարականներն ուղարկվել են", "Записать, что поручения по выставленным платежам отправлены"]),
  "import-deposits": verb(importing, ["Import a file of deposits", "Ներմուծել մուտքագրումների ֆայլը", "Импортировать файл зачислений"]),
  "together": verb(save, ["Change several payments or prices at once", "Միանգամից փոխել մի քանի վճարում կամ գին", "Изменить сразу несколько платежей или цен"]),
  "import-clients": verb(importing, ["Import the clients of {member}", "Ներմուծել {member} բրոքերի հաճախորդներին", "Импортировать клиентов брокера {member}"]),
  "file": verb(importing, ["Import the file {file}", "Ներմուծել {file} ֆայլը", "Импортировать файл {file}"]),

  "bust": verb(["Cancel the trade", "Չեղարկել գործարքը", "Аннулировать сделку"], ["Cancel trade number {trade}", "Չեղարկել թիվ {trade} գործարքը", "Аннулировать сделку номер {trade}"],
    ["Both sides give back what they got.", "Երկու կողմերը վերադարձնում են ստացածը։", "Обе стороны возвращают полученное."]),
  "reverse-deposit": verb(["Take it back", "Հետ վերցնել", "Сторнировать"],
    ["Take back a deposit of {amount} {currency} from {member}", "Հետ վերցնել {member} անդամի {amount} {currency} մուտքագրումը", "Сторнировать зачисление {amount} {currency} участнику {member}"],
    ["If the deposit's day is settled, the member owes it instead.", "Եթե այդ օրվա վերջնահաշվարկն արված է, գումարը դառնում է անդամի պարտքը։", "Если расчёты за тот день проведены, сумма становится долгом участника."]),
  "void": verb(["Void", "Չեղյալ համարել", "Аннулировать"], ["Void the payment {payment}", "Չեղյալ համարել {payment} վճարումը", "Аннулировать платёж {payment}"],
    ["The money returns to the member. If the bank pays all the same, the member has it twice.", "Գումարը վերադառնում է անդամին։ Եթե բանկն այնուամենայնիվ վճարի, անդամը այն կստանա երկու անգամ։", "Деньги возвращаются участнику. Если банк всё же заплатит, участник получит их дважды."]),
  "repay": verb(["Repay", "Մարել", "Погасить"], ["Repay the claim {claim} from the member's free balance", "Մարել {claim} պահանջը անդամի ազատ մնացորդից", "Погасить требование {claim} из свободного остатка участника"]),
  "write-off": verb(["Write off", "Դուրս գրել", "Списать"], ["Write off the claim {claim}", "Դուրս գրել {claim} պահանջը", "Списать требование {claim}"],
    ["The exchange bears the loss.", "Վնասը կրում է բորսան։", "Убыток несёт биржа."]),
  "redate": verb(["Change the date", "Փոխել ամսաթիվը", "Изменить дату"], ["Change the open day's date to {date}", "Բաց օրվա ամսաթիվը դարձնել {date}", "Изменить дату открытого дня на {date}"],
    ["Deposits and orders stay. The schedule takes at once the steps that are due on that date.", "Մուտքագրումներն ու հայտերը մնում են։ Այդ օրվա ժամկետը հասած քայլերը կատարվում են անմիջապես։", "Зачисления и заявки остаются. Наступившие для этой даты шаги выполняются сразу."]),
  "reopen": verb(["Reopen", "Վերաբացել", "Открыть снова"], ["Go back from post-trading to trading", "Հետառևտրից վերադառնալ առևտրին", "Вернуться из послеторгового периода к торгам"],
    ["No expired order comes back. If the scheduled end has passed, the day then moves only by hand.", "Ժամկետանց հայտերը չեն վերադառնում։ Եթե նախատեսված ավարտն անցել է, օրն այնուհետև վարվում է միայն ձեռքով։", "Истёкшие заявки не возвращаются. Если конец торгов по расписанию прошёл, день дальше ведётся только вручную."]),

  "client": verb(save, ["Open or change the portfolio {id} of {member}", "Բացել կամ փոխել {member} բրոքերի {id} պորտֆելը", "Открыть или изменить портфель {id} брокера {member}"]),
  "client-deposit": verb(["Deposit", "Մուտքագրում", "Зачисление"],
    ["Add {amount} {asset} to the portfolio {client} of {member}", "{member} բրոքերի {client} պորտֆելին ավելացնել {amount} {asset}", "Зачислить {amount} {asset} в портфель {client} брокера {member}"]),
  "client-deposit out": verb(["Withdraw", "Դուրս բերել", "Вывести"],
    ["Take {amount} {asset} out of the portfolio {client} of {member}", "{member} բրոքերի {client} պորտֆելից դուրս բերել {amount} {asset}", "Вывести {amount} {asset} из портфеля {client} брокера {member}"]),
  "client-fee": verb(["Fee", "Միջնորդավճար", "Комиссия"],
    ["Add {amount} {asset} to the fees that {client} owes {member}", "{member} բրոքերի {client} պորտֆելի միջնորդավճարներին ավելացնել {amount} {asset}", "Добавить {amount} {asset} к комиссиям портфеля {client} брокера {member}"]),
  "client-loan": verb(["Loan", "Փոխառություն", "Заём"],
    ["Add {amount} {asset} to the loans of the portfolio {client} of {member}", "{member} բրոքերի {client} պորտֆելի փոխառություններին ավելացնել {amount} {asset}", "Добавить {amount} {asset} к займам портфеля {client} брокера {member}"]),
  "client-tax": verb(["Tax", "Հարկ", "Налог"],
    ["Debit a tax of {amount} {asset} from the portfolio {client} of {member}", "{member} բրոքերի {client} պորտֆելից գանձել {amount} {asset} հարկ", "Списать налог {amount} {asset} с портфеля {client} брокера {member}"],
    ["The margin is not checked.", "Մարժան չի ստուգվում։", "Маржа не проверяется."]),
  "client-future": verb(record,
    ["Record {contracts} contracts of {asset} at {price} in the portfolio {client} of {member}", "{member} բրոքերի {client} պորտֆելում գրանցել {contracts} {asset} պայմանագիր՝ {price} գնով", "Записать в портфель {client} брокера {member} контракты {asset}: {contracts} по {price}"]),
  "client-sale": verb(record,
    ["Record that the portfolio {client} of {member} sold {qty} {asset} at {price} {currency}", "Գրանցել, որ {member} բրոքերի {client} պորտֆելը վաճառել է {qty} {asset}՝ {price} {currency} գնով", "Записать продажу {qty} {asset} по {price} {currency} из портфеля {client} брокера {member}"]),
  "collateral": verb(setPrice,
    ["Price {asset} at {price} {currency} for the clients of {member}", "{member} բրոքերի հաճախորդների համար {asset} ակտիվը գնահատել {price} {currency}", "Оценить {asset} в {price} {currency} для клиентов брокера {member}"]),
  "future": verb(setPrice,
    ["Price the future {asset} at {price} for the clients of {member}", "{member} բրոքերի հաճախորդների համար {asset} ֆյուչերսը գնահատել {price}", "Оценить фьючерс {asset} в {price} для клиентов брокера {member}"]),
  "future-clear": verb(["Clear", "Վճարել", "Выплатить"],
    ["Pay the variation margin of {asset} to the clients of {member}", "{member} բրոքերի հաճախորդներին վճարել {asset} ֆյուչերսի վարիացիոն մարժան", "Выплатить вариационную маржу по {asset} клиентам брокера {member}"]),
  "client-rates": verb(["Set rates", "Սահմանել դրույքները", "Задать ставки"],
    ["Set the risk rates of {asset} in the portfolio {client} of {member}", "{member} բրոքերի {client} պորտֆելում սահմանել {asset} ակտիվի ռիսկի դրույքները", "Задать ставки риска {asset} в портфеле {client} брокера {member}"]),
  "client-days": verb(save,
    ["Enter the days that {client} of {member} has traded elsewhere", "Մուտքագրել {member} բրոքերի {client} հաճախորդի՝ այլ տեղ առևտուր արած օրերը", "Указать дни, когда клиент {client} брокера {member} торговал в другом месте"]),
  "broker-terms": verb(save, ["Change the terms of {member} for its clients", "Փոխել {member} բրոքերի պայմանները հաճախորդների համար", "Изменить условия брокера {member} для его клиентов"]),
  "risk": verb(["Show the risk", "Ցույց տալ ռիսկը", "Показать риск"], ["Show the portfolio {client} of {member}", "Ցույց տալ {member} բրոքերի {client} պորտֆելը", "Показать портфель {client} брокера {member}"]),
  "close-out": verb(["Close out", "Փակել դիրքերը", "Закрыть позиции"], ["Close out the portfolio {client} of {member}", "Փակել {member} բրոքերի {client} պորտֆելի դիրքերը", "Закрыть позиции портфеля {client} брокера {member}"],
    ["Its orders are cancelled, and its positions are traded on the book.", "Նրա հայտերը չեղարկվում են, իսկ դիրքերը փակվում են հայտերի գրքում։", "Его заявки снимаются, а позиции закрываются в книге заявок."]),
};
