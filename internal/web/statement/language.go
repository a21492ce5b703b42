// Package statement writes a member's statement of a day, and its invoice of a month, for people to read and print in
// Armenian, English or Russian. They are made when they are asked for, and are no part of a signed bundle.
package statement

import (
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Language is one of hy, en and ru.
type Language string

// The languages.
const (
	Armenian Language = "hy"
	English  Language = "en"
	Russian  Language = "ru"
)

// ParseLanguage refuses any other.
func ParseLanguage(code string) (Language, error) {
	if l := Language(code); l == Armenian || l == English || l == Russian {
		return l, nil
	}
	return "", fmt.Errorf("%.20q is none of hy, en, ru", code)
}

// say translates English words, or one of the exchange's codes, and fills in the rest.
func (l Language) say(english string, args ...any) string {
	if other, ok := translations[english]; ok && l == Armenian {
		english = other[0]
	} else if ok && l == Russian {
		english = other[1]
	}
	if len(args) == 0 {
		return english
	}
	return fmt.Sprintf(english, args...)
}

var continental = strings.NewReplacer(",", "\u00a0", ".", ",")

// figure groups a plain decimal.
func (l Language) figure(plain string) string {
	if plain == "" {
		return ""
	}
	if l == English {
		return money.Grouped(plain)
	}
	return continental.Replace(money.Grouped(plain))
}

func (l Language) total(t session.Total, c session.Currency) string { return l.figure(t.Format(c)) }

func (l Language) date(t time.Time) string {
	if l == English {
		return t.Format("2 Jan 2006")
	}
	return t.Format("02.01.2006")
}

func (l Language) day(d session.Date) string { return l.date(d.In(time.UTC)) }

func (l Language) month(year int, m time.Month) string {
	return l.say("%[2]s %[1]d", year, l.say(m.String()))
}
