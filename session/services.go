package session

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
)

// services is what runs on top of trading. Only this file and each service's own commands name one: the rules know
// nothing but the seam.
type services struct {
	makers  *marketmaking.Follower
	margin  *margin.Supervisor // nil in a market without client margin
	dealing *dealing.Service   // nil in a market without a dealing group

	all, active []service.Service // one that sends orders comes before one that watches them
	accounts    service.Accounts  // nil where no service keeps any
}

// adoptServices starts the services that the standing data calls for, and tells the others of its change.
func (x *Exchange) adoptServices() {
	s := &x.services
	if s.makers == nil {
		s.makers = marketmaking.NewFollower(host{x},
			func() []Programme { return x.market.clone().Programmes },
			func(p marketmaking.Presence) { x.out.emit(&Presence{p}) })
		s.all = append(s.all, s.makers)
	}
	switch rules := x.market.Margin; {
	case rules == nil:
	case s.margin == nil:
		s.margin = margin.NewSupervisor(host{x}, rules, margin.Listener{
			Alert:     func(a margin.Alert) { x.out.emit(&MarginAlert{a}) },
			Shortfall: func(s margin.Shortfall) { x.out.emit(&CloseOutUnfunded{s}) },
			Demote:    func(p *margin.Portfolio, to margin.Settings) { x.setPortfolio(p.Member(), p.ID(), to) },
		})
		s.all = slices.Insert(s.all, 0, service.Service(s.margin))
		s.accounts = s.margin
	default:
		s.margin.Adopt(rules)
	}
	x.adoptDealing()
	s.chooseActive()
}

// adoptDealing keeps dealing after client margin, since quotes are taken when the close-outs have traded.
func (x *Exchange) adoptDealing() {
	s := &x.services
	switch wanted := len(x.market.DealingGroups) > 0; {
	case wanted && s.dealing == nil:
		s.dealing = dealing.New(host{x}, x.dealingListener())
		s.all = slices.Insert(s.all, len(s.all)-1, service.Service(s.dealing))
	case !wanted && s.dealing != nil: // A group with accounts is never removed, so nothing is lost.
		s.all, s.dealing = slices.Delete(s.all, len(s.all)-2, len(s.all)-1), nil
	}
	if s.dealing != nil {
		for _, changed := range s.dealing.Adopt(x.market.DealingGroups) {
			x.out.emit(&DealingGroupSet{changed})
		}
	}
}

func (s *services) chooseActive() {
	s.active = slices.DeleteFunc(slices.Clone(s.all), func(one service.Service) bool { return !one.Active() })
}

func (s *services) code(c *wire.Coder) {
	wire.Framed(c, &s.makers.Monitor)
	if s.margin != nil {
		s.margin.Code(c)
	}
	if s.dealing != nil {
		wire.Framed(c, s.dealing)
	}
}

// checkServices returns what is impossible about the services' state in a snapshot.
func (x *Exchange) checkServices() error {
	if x.services.margin == nil {
		return nil
	}
	for _, id := range x.services.margin.Brokers() {
		if x.register.Member(id) == nil {
			return fmt.Errorf("the broker %q is no member", id)
		}
	}
	return nil
}

func (s *services) restored() {
	for _, one := range s.all {
		one.Restored()
	}
	s.chooseActive()
}

func (s *services) phaseBegan(p Phase) {
	for _, one := range s.all {
		one.PhaseBegan(service.Phase(p))
	}
	s.chooseActive()
}

func (s *services) instrumentChanged(i *instrument) {
	for _, one := range s.active {
		one.InstrumentChanged(&i.view)
	}
}

func (s *services) traded(t service.Trade) {
	for _, one := range s.active {
		one.Traded(t)
	}
}

func (s *services) busted(t service.Trade, at Time) {
	for _, one := range s.all {
		one.Busted(t, at)
	}
}

func (s *services) redated(was Date) {
	for _, one := range s.all {
		one.Redated(was)
	}
}

func (s *services) reopened() {
	for _, one := range s.all {
		one.Reopened()
	}
}

func (s *services) commandDone() {
	for _, one := range s.active {
		one.CommandDone()
	}
}

func (s *services) due(now Time) bool {
	return slices.ContainsFunc(s.active, func(one service.Service) bool { return one.Due(now) })
}

// account returns a member's account, or nil. It also reports whether the member has any.
func (s *services) account(member MemberID, name string) (service.Account, bool) {
	if s.accounts == nil {
		return nil, false
	}
	return s.accounts.Account(member, name)
}

// rejection returns a service's refusal, if there is one, as the exchange's.
func (x *Exchange) rejection(r *service.Refusal) *Rejected {
	if r == nil {
		return nil
	}
	x.out.rejected, x.out.blamed = Rejected{Reason: Reason(r.Reason), Text: r.Text}, r.Key
	return &x.out.rejected
}
