package demo

import (
	"context"
	"errors"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/session"
)

// An Invitation tells a visitor how to reach a live market.
type Invitation struct {
	Console  string `json:"console"`
	Operator Login  `json:"operator"`
	Trader   Login  `json:"trader"`
	Exchange string `json:"comp_id"`
}

// A Login is a visitor's credentials, and the profile that holds them.
type Login struct {
	Name      string   `json:"login"`
	Password  string   `json:"password"`
	Addresses []string `json:"addresses"`
	Profile   string   `json:"profile"`
}

// Live trades one day after another until the context ends, each with a trading session of about the given length.
// It kills no node and keeps no reports. Once orders are taken, it calls invite.
func Live(ctx context.Context, o Options, length time.Duration, invite func(Invitation) error) error {
	err := stage(ctx, o, true, func(ctx context.Context, x *exchange, f *floor) error {
		f.length = length
		// A visitor may have taken a step first, or put the exchange where it cannot be taken. The day goes on.
		f.operate = func(ctx context.Context, c session.Command) error {
			err := x.do(ctx, c)
			if errors.Is(err, errRefused) {
				f.narrator.say("(%v)", err)
				return nil
			}
			return err
		}
		d := &day{floor: f, plan: o.Plan, opened: func() error { return x.invite(invite) }}
		for {
			if err := d.run(ctx); err != nil {
				return err
			}
			d = &day{floor: f, plan: d.plan.then(nextWeekday(d.plan.Date), o.Seed)}
		}
	})
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		return nil
	}
	return err
}

func (x *exchange) invite(visitor func(Invitation) error) error {
	operator, badOperator := readLogin(x.ProfileFile())
	guest, badGuest := readLogin(x.TraderFile(session.TraderID(guestID)))
	if err := errors.Join(badOperator, badGuest); err != nil {
		return err
	}
	return visitor(Invitation{Console: "http://" + x.Sites[0].HTTP() + "/", Operator: operator, Trader: guest, Exchange: x.CompID})
}

func readLogin(path string) (Login, error) {
	p, err := profilefile.Load(path)
	if err != nil {
		return Login{}, err
	}
	return Login{Name: p.Login, Password: p.Password, Addresses: p.Addresses, Profile: path}, nil
}
