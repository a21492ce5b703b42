package session

import (
	"errors"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

var (
	dealerKey    = memberKey.Labelled("Dealer")
	accountIDKey = form.Word[AccountID]("ACCOUNT").Labelled("Account")
	groupKey     = form.Word[DealingGroupID]("GROUP").Labelled("Group")
	positionKey  = form.Word[dealing.PositionID]("POSITION").Explained("a position's name: its instrument under netting, or its order's id under hedging")
	dealIDKey    = form.Word[dealing.OrderID]("ID")
	switchKey    = form.Optional(form.Toggle("yes", "no"))
	distanceKey  = form.Numeric(form.Shown("DRAMS", money.ParsePrice))
	weekdayKey   = form.New("DAY", calendar.ParseWeekday, func(d time.Weekday) string { return strings.ToLower(d.String()) })
)

// wholeKey is a number that counts from 1.
func wholeKey[T ~int | ~uint64]() form.Kind[T] {
	return form.Quantity(form.New("N", func(text string) (T, error) {
		n, err := money.ParseQty(text)
		if err == nil && n < 1 {
			err = errors.New("it counts from 1")
		}
		return T(n), err
	}, func(n T) string { return Qty(n).String() }))
}

func choiceKey[T interface {
	~uint8
	String() string
}](last T) form.Kind[T] {
	return form.OneOf(dealing.Choices(last)...)
}

// An AccountRef names a dealer's account.
type AccountRef struct {
	Member  MemberID
	Account AccountID
}

func (r *AccountRef) owner() MemberID { return r.Member }

func (r *AccountRef) account() string { return string(r.Account) }

func (r *AccountRef) code(w *wire.Coder) {
	wire.String(w, &r.Member)
	wire.String(w, &r.Account)
}

func (r *AccountRef) keys(f *form.Form) {
	form.Need(f, "member", &r.Member, dealerKey)
	form.Need(f, "account", &r.Account, accountIDKey)
}

// onAccount has the service do something to an account, if there is one.
func (x *Exchange) onAccount(r AccountRef, do func(*dealing.Service, *dealing.Account) *service.Refusal) *Rejected {
	if _, refusal := x.findMember(r.Member); refusal != nil {
		return refusal
	}
	a := x.services.dealing.Account(r.Member, r.Account)
	if a == nil {
		return x.refuse(ReasonUnknownAccount, `{} has no dealing account "{}"`, word(r.Member), word(r.Account))
	}
	return x.rejection(do(x.services.dealing, a))
}
