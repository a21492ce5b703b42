package statement

import "maps"

func init() { maps.Copy(translations, accountWords) }

// accountWords are the translations for a dealing account's statement. They are model-written and unreviewed.
var accountWords = map[string][2]string{
	"Statement of account %s": {"%s հաշվի քաղվածք", "Выписка по счёту %s"},
	"Dealer: %s":              {"Դիլեր՝ %s", "Дилер: %s"},
	"Balance":                 {"Մնացորդ", "Остаток"},
	"Paid in, less paid out":  {"Մուտքեր՝ հանած ելքերը", "Внесено за вычетом выплат"},
	"Closed profit":           {"Ֆիքսված շահույթ", "Зафиксированная прибыль"},
	"Commission":              {"Միջնորդավճար", "Комиссия"},
	"Swaps":                   {"Սվոպեր", "Свопы"},
	"Corrections":             {"Ուղղումներ", "Исправления"},
	"Deals":                   {"Գործարքներ", "Сделки"},
	"No.":                     {"Հ/հ", "№"},
	"Deal":                    {"Գործարք", "Сделка"},
	"Cause":                   {"Պատճառ", "Причина"},
	"Your price":              {"Ձեր գինը", "Ваша цена"},
	"Exchange's bid":          {"Բորսայի գնման գին", "Биржевой бид"},
	"Exchange's ask":          {"Բորսայի վաճառքի գին", "Биржевой аск"},
	"Markup":                  {"Հավելագին", "Наценка"},
	"Price asked":             {"Պահանջված գին", "Запрошенная цена"},
	"Slippage, AMD":           {"Սահք, AMD", "Проскальзывание, AMD"},
	"Rate":                    {"Փոխարժեք", "Курс"},
	"Profit":                  {"Շահույթ", "Прибыль"},
	"Position":                {"Դիրք", "Позиция"},
	"Nights":                  {"Գիշերներ", "Ночей"},
	"Swap":                    {"Սվոպ", "Своп"},
	"Unit":                    {"Միավոր", "Единица"},

	"Your login, and orders that found no cover": {"Ձեր մուտքանունը և ծածկույթ չգտած հայտերը", "Ваш логин и заявки, не нашедшие перекрытия"},

	"Money and corrections":   {"Միջոցներ և ուղղումներ", "Деньги и исправления"},
	"Of entry":                {"Ըստ գրառման", "К записи"},
	"Old price":               {"Հին գին", "Прежняя цена"},
	"New price":               {"Նոր գին", "Новая цена"},
	"It was entered for you.": {"Այն մուտքագրվել է ձեր փոխարեն։", "Она введена за вас."},

	"your order":           {"ձեր հայտը", "ваша заявка"},
	"pending order":        {"հետաձգված հայտ", "отложенная заявка"},
	"stop-loss":            {"սթոփ-լոս", "стоп-лосс"},
	"take-profit":          {"թեյք-պրոֆիտ", "тейк-профит"},
	"stop-out":             {"սթոփ-աութ", "стоп-аут"},
	"closed by the dealer": {"փակել է դիլերը", "закрыта дилером"},

	"drams a lot":          {"դրամ՝ մեկ լոտի համար", "драмов за лот"},
	"drams a lot multiple": {"դրամ՝ լոտերի մեկ փաթեթի համար", "драмов за пакет лотов"},
	"per cent a year":      {"տարեկան տոկոս", "процентов годовых"},

	"paid in or out":            {"մուտք կամ ելք", "внесение или выплата"},
	"negative balance forgiven": {"ներված բացասական մնացորդ", "списание отрицательного остатка"},
	"adjustment":                {"ճշգրտում", "корректировка"},
	"deal annulled":             {"գործարքը չեղարկված է", "сделка аннулирована"},
	"price corrected":           {"գինն ուղղված է", "цена исправлена"},

	"Annulled on %s by entry %d.": {"Չեղարկվել է %s-ին՝ թիվ %d գրառմամբ։", "Аннулирована %s записью № %d."},
	"Price corrected to %s on %s by entry %d.": {
		"Գինն ուղղվել և դարձել է %s՝ %s-ին, թիվ %d գրառմամբ։", "Цена исправлена на %s (%s, запись № %d).",
	},
	"From %s to %s, in %s. Times are those of %s.": {
		"%s – %s, արժույթը՝ %s։ Ժամային գոտին՝ %s։", "С %s по %s, в %s. Часовой пояс: %s.",
	},
	"The equity was %s, and the margin %s.": {"Սեփական միջոցները %s էին, մարժան՝ %s։", "Средства составляли %s, маржа — %s."},
	"There was no quote, so the exchange's prices are the last before.": {
		"Գնանշում չկար, ուստի նշված են բորսայի նախորդ վերջին գները։", "Котировки не было, поэтому указаны последние биржевые цены.",
	},
	"You buy at the exchange's ask plus the markup, and sell at its bid less the markup. A large deal may reach further prices.": {
		"Դուք գնում եք բորսայի վաճառքի գնով՝ գումարած հավելագինը, և վաճառում գնման գնով՝ հանած հավելագինը։ Խոշոր գործարքը կարող է հասնել հաջորդ գներին։",
		"Вы покупаете по биржевому аску плюс наценка, а продаёте по биду минус наценка. Крупная сделка может дойти до следующих цен.",
	},
	"Slippage is what the deal gained or lost against the price that was asked: your order's own, your level, or else the quote.": {
		"Սահքն այն է, ինչ գործարքը շահել կամ կորցրել է պահանջված գնի՝ ձեր հայտի գնի, ձեր մակարդակի կամ գնանշման համեմատ։",
		"Проскальзывание — это выигрыш или потеря сделки относительно запрошенной цены: цены заявки, вашего уровня или котировки.",
	},
	"A swap is charged before trading starts, so the exchange's prices are the last before.": {
		"Սվոպը հաշվարկվում է մինչև առևտրի սկիզբը, ուստի նշված են բորսայի նախորդ վերջին գները։",
		"Своп начисляется до начала торгов, поэтому указаны последние биржевые цены.",
	},
	"This page is for reading. The exchange signs the same statement as a file, which anyone can check with: luma dealing verify": {
		"Այս էջն ընթերցման համար է։ Բորսան նույն քաղվածքը ստորագրում է որպես ֆայլ, որը յուրաքանչյուրը կարող է ստուգել՝ luma dealing verify",
		"Эта страница — для чтения. Ту же выписку биржа подписывает как файл, который любой может проверить командой luma dealing verify",
	},
}

// The English for the codes of a dealing account's lines.
var (
	causes = map[string]string{
		"client": "your order", "pending": "pending order", "stop_loss": "stop-loss", "take_profit": "take-profit",
		"stop_out": "stop-out", "dealer": "closed by the dealer",
	}
	swapUnits  = map[string]string{"points": "drams a lot", "money": "drams a lot multiple", "percent": "per cent a year"}
	entryKinds = map[string]string{
		"deposit": "paid in or out", "compensation": "negative balance forgiven", "adjustment": "adjustment",
		"annulment": "deal annulled", "repricing": "price corrected",
	}
)
