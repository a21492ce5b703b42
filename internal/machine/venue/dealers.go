package venue

import (
	"cmp"
	"errors"
	"strings"

	"github.com/luma-fx/luma/session"
)

// DealKeyPrefix starts the idempotency key of every deal, and no login's name.
const DealKeyPrefix = "~"

// DealKey returns a dealer's idempotency key as the archive has it. It names the trader too, since a login's name may
// pass to another.
func (l *Login) DealKey(key string) string {
	return DealKeyPrefix + l.Name + " " + string(l.Trader) + " " + key
}

// A PastDeal says which login gave a trader's request. The journal names only the trader.
type PastDeal struct {
	Login  string
	Trader session.TraderID
	Key    string
	Result
}

// PastDeals visits the deals of a login, or of all if it is empty, in no useful order. It does not hold up the log.
func (v *Venue) PastDeals(login string, visit func(*PastDeal)) error {
	prefix := DealKeyPrefix
	if login != "" {
		prefix += login + " "
	}
	var unread error
	err := v.archive.ActionsUnder(prefix, func(key, record []byte) {
		o, err := readOutcome(record)
		unread = cmp.Or(unread, err)
		name, rest, _ := strings.Cut(string(key[len(DealKeyPrefix):]), " ")
		trader, own, _ := strings.Cut(rest, " ")
		visit(&PastDeal{name, session.TraderID(trader), own, o.Result})
	})
	return errors.Join(err, unread)
}
