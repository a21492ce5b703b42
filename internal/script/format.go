package script

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/session"
)

// Format returns a command as a line. One that no line can give, such as an import, is summed up in the same manner.
func Format(c session.Command) string {
	v := verbOf(c)
	if v == nil {
		return summary(c)
	}
	var f form
	v.keys(&f, c)
	words := []string{v.Name}
	for _, key := range f.keys {
		switch {
		case key.Bare:
			words = append(words, key.value)
		case key.value != "":
			words = append(words, key.Name+"="+quote(key.value))
		}
	}
	return strings.Join(words, " ")
}

func quote(value string) string {
	if quoted := strconv.Quote(value); strings.ContainsAny(value, " ;=#") || len(quoted) != len(value)+2 {
		return quoted
	}
	return value
}

func summary(command session.Command) string {
	switch c := command.(type) {
	case *session.Import:
		return fmt.Sprintf("import deposits=%d", len(c.Deposits))
	case *session.ImportClients:
		return fmt.Sprintf("import-clients member=%s portfolios=%d entries=%d prices=%d",
			quote(string(c.Member)), len(c.Portfolios), len(c.Entries), len(c.Prices))
	case *session.Together:
		return fmt.Sprintf("import payments=%d prices=%d", len(c.Payments), len(c.Bands))
	case *session.SetSchedule:
		if s := c.Schedule; s != nil {
			return fmt.Sprintf("set-schedule open=%s trading=%s post-trading=%s close=%s settle=%s holidays=%d working-days=%d",
				s.Open, s.Trading, s.PostTrading, s.Close, s.Settle, len(s.Holidays), len(s.WorkingDays))
		}
		return "set-schedule none"
	case *session.SetProgramme:
		return "set-programme id=" + quote(string(c.Programme.ID))
	case *session.SetMargin:
		return fmt.Sprintf("set-margin currency=%s cutoff=%s assets=%d", quote(string(c.Rules.Currency)), c.Rules.Cutoff, len(c.Rules.Liquid))
	}
	return "tick"
}
