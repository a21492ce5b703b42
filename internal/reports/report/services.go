package report

import (
	"fmt"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/marketmaking"
)

var (
	presenceLayout = layout{
		name: "presence", title: "Market makers' presence",
		columns: "date member programme window seconds percent index miss misses allowed_misses volatile fees " +
			"shared_fees min_presence_percent full_presence_percent group",
		printed: "member programme window seconds percent index miss misses allowed_misses volatile fees group",
		added: map[string]edition.Edition{
			"shared_fees": edition.Second, "group": edition.Second,
			"min_presence_percent": edition.Second, "full_presence_percent": edition.Second,
		},
	}
	marginLayout = layout{
		name: "margin", title: "Client margin",
		columns: "time member portfolio client kind notice currency value initial_margin minimum_margin prr1 prr2 " +
			"deadline obstacle",
		printed: "time member portfolio kind notice currency value prr1 prr2 deadline obstacle",
	}
)

func seconds(t calendar.Time) cell {
	return number(fmt.Sprintf("%d.%06d", t/calendar.Second, t%calendar.Second))
}

func presenceRow(p *marketmaking.Presence) []cell {
	return []cell{
		date(p.Date), text(p.Member), text(p.Programme), word(p.Window.String()), seconds(p.Present), number(p.Percent()),
		number(p.Index()), yesNo(p.Miss()), count(p.Misses), count(p.AllowedMisses), yesNo(p.Volatile), total(p.Fees, dram),
		total(p.SharedFees, dram), number(p.MinPresence.String()), number(p.FullPresence.String()), text(p.Group),
	}
}

func marginRow(when cell, a *margin.Alert) []cell {
	return []cell{
		when, text(a.Member), text(a.Portfolio), text(a.Client), word(a.Kind.String()), serial(a.Number), text(a.Currency),
		number(a.Value), number(a.InitialMargin), number(a.MinimumMargin), number(a.PRR1), number(a.PRR2),
		word(a.Deadline.String()), text(a.Obstacle),
	}
}
