package bankfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/session"
)

// What a cell may say of a row's status and direction.
var (
	bookedWords   = []string{"booked", "book", "posted", "settled", "completed", "executed", "проведен", "проведён", "проведено", "исполнен", "исполнено", "կատարված"}
	pendingWords  = []string{"pending", "pdng", "ожидание", "ожидает", "в обработке", "ընթացքում", "սպասող"}
	reversedWords = []string{"reversed", "reversal", "сторно", "сторнирован", "сторнировано", "ստորնո"}
	creditWords   = []string{"credit", "crdt", "cr", "c", "кредит", "кт", "приход", "կրեդիտ", "կտ", "մուտք"}
	debitWords    = []string{"debit", "dbit", "dr", "d", "дебет", "дт", "расход", "դեբետ", "դտ", "ելք"}
)

var (
	memberColumn    = &sheet.Column{Required: true, Headings: []string{"member", "member id", "участник", "անդամ"}}
	currencyColumn  = &sheet.Column{Required: true, Headings: []string{"currency", "ccy", "валюта", "արժույթ"}}
	amountColumn    = &sheet.Column{Required: true, Numeric: true, Headings: []string{"amount", "sum", "сумма", "գումար"}}
	referenceColumn = &sheet.Column{Required: true, OfItem: true, Headings: []string{
		"reference", "bank reference", "ref", "bank ref", "референс", "հղում",
	}}
	valueDateColumn = &sheet.Column{
		Headings: []string{"value date", "val date", "ValDt", "settlement date", "дата валютирования", "արժեքի ամսաթիվ"},
		Signs:    &sheet.Signs{Heading: []string{"valuta", "effective", "валютирован-"}},
	}
	statusColumn = &sheet.Column{
		Headings: []string{"status", "state", "Sts", "booking status", "entry status", "transaction status", "статус", "կարգավիճակ"},
		Signs: &sheet.Signs{
			Heading: []string{
				"status", "state", "sts", "booked", "pending", "revers-", "rvsl-", "cancel-", "return-", "reject-", "storno", "void-",
				"статус-", "состояни-", "сторн-", "կարգավիճակ-",
			},
			Question: slices.Concat(bookedWords, []string{
				"confirmed", "cleared", "paid", "received", "credited", "final", "result", "outcome", "ok", "success-",
				"провед-", "исполн-", "подтвержд-", "оплач-", "зачисл-", "результат", "կատար-", "հաստատ-",
			}),
			Cell: slices.Concat(bookedWords, pendingWords, reversedWords, []string{"failed", "void", "rjct", "on hold", "declined", "unbooked"}),
			Within: []string{
				"pending", "reversed", "reversal", "cancelled", "canceled", "rejected", "returned", "storno",
				"сторн-", "возврат-", "отмен-", "отклон-", "չեղարկ-", "մերժ-", "վերադարձ-",
			},
		},
	}
	directionColumn = &sheet.Column{
		Headings: []string{
			"direction", "credit/debit", "debit/credit", "cr/dr", "dr/cr", "c/d", "d/c", "CdtDbtInd",
			"credit/debit indicator", "debit/credit indicator", "debit/credit mark", "d/c mark",
			"направление", "дебет/кредит", "кредит/дебет", "дт/кт", "ուղղություն", "դեբետ/կրեդիտ", "կրեդիտ/դեբետ",
		},
		Signs: &sheet.Signs{
			Heading: []string{
				"direction", "debit", "debits", "credit", "credits", "dr", "cr", "dc", "cdt", "dbt", "sign", "signed", "side", "flow", "out",
				"type", "kind", "indicator", "withdraw-", "дебет-", "кредит-", "направлени-", "тип", "вид", "расход-",
				"դեբետ-", "կրեդիտ-", "ուղղությ-", "տեսակ-", "ելք",
			},
			Cell:   slices.Concat(creditWords, debitWords, []string{"+", "db", "in", "out", "incoming", "outflow", "payout", "д", "к"}),
			Within: []string{"debit", "debited", "dbit", "withdrawal", "outgoing", "refund", "дебет", "списание", "выплата", "դեբետ"},
		},
	}
)

const wasReversed = "it was reversed"

func among(words []string, text string) bool {
	text = sheet.Fold(text)
	return slices.ContainsFunc(words, func(word string) bool { return strings.ReplaceAll(word, " ", "") == text })
}

// notBooked returns why a row with this status is no deposit, or "".
func notBooked(status string) (string, error) {
	switch {
	case among(bookedWords, status):
		return "", nil
	case among(pendingWords, status):
		return isPending, nil
	case among(reversedWords, status):
		return wasReversed, nil
	}
	return "", fmt.Errorf("%.80q is not one of booked, pending, reversed", status)
}

// notCredit returns why a row with this direction is no deposit, or "".
func notCredit(direction string) (string, error) {
	switch {
	case among(creditWords, direction):
		return "", nil
	case among(debitWords, direction):
		return isDebit, nil
	}
	return "", fmt.Errorf("%.80q is neither credit nor debit", direction)
}

// marks are the optional columns that some row of a table fills in.
type marks map[*sheet.Column]bool

func marksOf(table *sheet.Table, columns ...*sheet.Column) marks {
	used := marks{}
	for _, c := range columns {
		used[c] = slices.ContainsFunc(table.Rows, func(row sheet.Row) bool { return !row.Empty(c) })
	}
	return used
}

// lacks reports whether a row leaves out what others say. It might mean the same as the row above, or the opposite.
func (m marks) lacks(row sheet.Row, c *sheet.Column) bool { return m[c] && row.Empty(c) }

func parseReference(text string) (string, error) {
	if text = strings.TrimSpace(text); text == "" || len(text) > longestReference || strings.ContainsFunc(text, unicode.IsControl) {
		return "", errors.New("a reference has 1 to 140 bytes, and no line break or other control character")
	}
	return text, nil
}

func parseCurrency(text string) (session.Currency, error) {
	if c := session.Currency(strings.ToUpper(text)); c.Valid() {
		return c, nil
	}
	return "", fmt.Errorf("%.80q is not a currency such as USD", text)
}

func amountIn(row sheet.Row, column *sheet.Column, c session.Currency) session.Amount {
	figure := row.Figure(column)
	if c.Decimals() < 3 {
		figure = row.Money(column)
	}
	amount, err := figure.In(c)
	if err != nil {
		row.Failf(column, "%.80s %s: %v", figure, c, err)
	}
	return amount
}
