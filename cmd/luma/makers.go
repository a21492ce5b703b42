package main

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionServices, (*app).makersCommand, (*app).programmesCommand) }

func (a *app) makersCommand() *cobra.Command {
	return a.ofMember("makers", "Show whether each market maker is present, and its windows so far", func(l *live, member string) error {
		makers, err := view[[]admin.Maker](l, "makers", "member", member)
		if err != nil {
			return err
		}
		quotes := newTable("Maker", "Programme", "Now", ">Bid", ">Ask", ">For", ">Within", "")
		windows := newTable("Maker", "Programme", "Window", ">For", ">Within", ">Presence %", ">Needs %", ">Index",
			">Misses left", "Timeline")
		for _, m := range makers {
			if len(m.Windows) == 0 {
				quotes.add(m.Member, m.Programme, "off", "", "", "", "", "no window today")
				continue
			}
			quotes.add(m.Member, m.Programme, label(m.Present, "present")+label(!m.Present, "absent"),
				grouped(m.Bid), grouped(m.Ask), lots(m.MinQty), m.MaxSpread, makerRemarks(&m))
			for _, w := range m.Windows {
				windows.add(m.Member, m.Programme, w.Window, lots(w.MinQty), w.MaxSpread, w.Percent, w.Minimum, grouped(w.Index),
					missesLeft(m.Programme, &w), timeline(w.Timeline))
			}
		}
		return l.show(makers, quotes, windows)
	})
}

func makerRemarks(m *admin.Maker) string {
	remarks := []string{
		label(m.Volatile, "volatile period"),
		label(m.Group != "", "group "+string(m.Group)),
		label(m.Traders != nil, "only orders of "+commas(m.Traders)),
		label(m.Removed != nil, "CHECK: "+commas(m.Removed)+" removed"),
	}
	return strings.Join(slices.DeleteFunc(remarks, func(r string) bool { return r == "" }), "; ")
}

func missesLeft(id session.ProgrammeID, w *admin.Window) string {
	switch {
	case w.MissesLeft >= 0:
		return strconv.Itoa(w.MissesLeft)
	case w.VoidIn != "" && w.VoidIn != id:
		return "void with " + string(w.VoidIn)
	}
	return "void"
}

func commas[T ~string](words []T) string {
	var all []string
	for _, w := range words {
		all = append(all, string(w))
	}
	return strings.Join(all, ",")
}

func timeline(percents []int) string {
	var line strings.Builder
	for _, p := range percents {
		line.WriteRune([]rune("·▄█")[min(p, 1)+p/100])
	}
	return line.String()
}

func (a *app) programmesCommand() *cobra.Command {
	list := a.ofMember("programmes", "List the market-maker programmes; add, change or end one, from the next day", listProgrammes)
	return listing(list, "programme",
		a.fromFile("set", "Take on each [[programme]] of a market file", "programmes set market.toml",
			func(m *session.Market) (all []session.Command) {
				for _, p := range m.Programmes {
					all = append(all, &session.SetProgramme{Programme: p})
				}
				return all
			}))
}

func listProgrammes(l *live, member string) error {
	programmes, err := view[[]admin.Programme](l, "programmes", "member", member)
	if err != nil {
		return err
	}
	pay := newTable("Programme", "Instrument", "Group", "Makers", "Traders", ">Misses", ">Rebate share", ">Base pay", ">Full pay")
	windows := newTable("Programme", "Window", "Weekdays", ">For", ">Spread %", ">Or within", ">Needs %", ">Full %")
	for _, p := range programmes {
		pay.add(p.ID, p.Instrument, p.Group, commas(p.Makers), cmp.Or(commas(p.Traders), "all"), p.AllowedMisses, p.RebateShare,
			grouped(p.BasePay), grouped(p.FullPay))
		for _, w := range p.Windows {
			windows.add(p.ID, w.Window, cmp.Or(commas(w.Weekdays), "all"), lots(w.MinQty), w.Spread, w.MinSpread, w.Minimum, w.Full)
		}
	}
	return l.show(programmes, pay, windows)
}
