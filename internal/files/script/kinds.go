package script

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/calendar"
	"github.com/luma-fx/luma/internal/core/money"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/service/margin"
	"github.com/luma-fx/luma/session"
)

func word[T ~string](hint string) kind[T] {
	return kind[T]{hint: hint, parse: func(s string) (T, error) { return T(s), nil }, format: func(v T) string { return string(v) }}
}

func code[T ~string](hint string) kind[T] {
	k := word[T](hint)
	k.parse = func(s string) (T, error) { return T(strings.ToUpper(s)), nil }
	return k
}

// listed is an id that the market knows, in whatever letter case it is written.
func listed[T ~string](hint string, ids func(*session.Member) []T) kind[T] {
	k := word[T](hint)
	k.respell = func(m *session.Market, written T) T {
		var like []T
		for i := range m.Members {
			for _, id := range ids(&m.Members[i]) {
				if strings.EqualFold(string(id), string(written)) {
					like = append(like, id)
				}
			}
		}
		if len(like) == 1 {
			return like[0]
		}
		return written
	}
	return k
}

func shown[T fmt.Stringer](hint string, parse func(string) (T, error)) kind[T] {
	return kind[T]{hint: hint, parse: parse, format: T.String}
}

func numeric[T any](k kind[T]) kind[T] {
	k.numeric = true
	return k
}

func oneOf[T fmt.Stringer](values ...T) kind[T] {
	var names []string
	for _, v := range values {
		names = append(names, v.String())
	}
	return shown(strings.Join(names, "|"), func(s string) (v T, err error) {
		i := slices.Index(names, strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(s)))
		if i < 0 {
			return v, fmt.Errorf("%.80q is not one of %s", s, strings.Join(names, ", "))
		}
		return values[i], nil
	})
}

func toggle(yes, no string) kind[bool] {
	return kind[bool]{hint: yes + "|" + no, parse: textfile.Bool, format: func(v bool) string {
		return map[bool]string{true: yes, false: no}[v]
	}}
}

// optional is a kind whose zero value differs from none.
func optional[T any](k kind[T]) kind[*T] {
	return kind[*T]{
		hint: k.hint, numeric: k.numeric,
		parse: func(s string) (*T, error) {
			v, err := k.parse(s)
			return &v, err
		},
		format: func(v *T) string {
			if v == nil {
				return ""
			}
			return k.format(*v)
		},
	}
}

func listOf[T any](k kind[T]) kind[[]T] {
	return kind[[]T]{
		hint: k.hint + ",…",
		parse: func(s string) (list []T, err error) {
			for item := range strings.SplitSeq(s, ",") {
				if item = strings.TrimSpace(item); item == "" {
					return nil, fmt.Errorf("%.80q has an empty item", s)
				}
				v, err := k.parse(item)
				if err != nil {
					return nil, err
				}
				list = append(list, v)
			}
			return list, nil
		},
		format: func(list []T) string {
			var items []string
			for _, v := range list {
				items = append(items, k.format(v))
			}
			return strings.Join(items, ",")
		},
	}
}

var (
	member    = listed("MEMBER", func(m *session.Member) []session.MemberID { return []session.MemberID{m.ID} })
	trader    = listed("TRADER", func(m *session.Member) []session.TraderID { return m.Traders })
	orderID   = word[session.OrderID]("ID")
	portfolio = word[session.PortfolioID]("PORTFOLIO")
	text      = word[string]("TEXT")
	symbol    = code[session.Symbol]("SYMBOL")
	currency  = code[session.Currency]("CURRENCY")
	asset     = code[session.Asset]("ASSET")

	amount  = numeric(word[session.Figure]("AMOUNT"))
	qty     = numeric(shown("LOTS", money.OrderQty))
	limit   = numeric(shown("PRICE", money.OrderPrice))
	price   = numeric(shown("PRICE", positivePrice))
	percent = numeric(shown("PERCENT", money.ParsePercent))

	date     = shown("DATE", textfile.Date)
	month    = shown("MONTH", invoice.ParseMonth)
	clock    = shown("HH:MM:SS", calendar.ParseClock)
	duration = shown("DURATION", time.ParseDuration)

	yesNo    = toggle("yes", "no")
	side     = oneOf(session.Buy, session.Sell)
	category = oneOf(margin.Standard, margin.Increased, margin.Special)

	accounts = listOf(kind[session.BankAccount]{
		hint: "CURRENCY:NUMBER",
		parse: func(s string) (session.BankAccount, error) {
			c, number, ok := strings.Cut(s, ":")
			if !ok {
				return session.BankAccount{}, fmt.Errorf("%.80q is not an account such as USD:900010000002", s)
			}
			return session.BankAccount{Currency: session.Currency(strings.ToUpper(c)), Number: number}, nil
		},
		format: func(a session.BankAccount) string { return string(a.Currency) + ":" + a.Number },
	})
)

// positivePrice refuses a zero, which a command would take for no price at all.
func positivePrice(s string) (session.Price, error) {
	p, err := money.ParsePrice(s)
	if err == nil && p <= 0 {
		err = errors.New("a price is above zero")
	}
	return p, err
}
