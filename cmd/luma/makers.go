package main

import (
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
		windows := newTable("Maker", "Programme", "Window", ">Presence %", ">Needs %", ">Index", ">Misses left", "Timeline")
		for _, m := range makers {
			quotes.add(m.Member, m.Programme, label(m.Present, "present")+label(!m.Present, "absent"),
				grouped(m.Bid), grouped(m.Ask), lots(m.MinQty), m.MaxSpread, label(m.Volatile, "volatile period"))
			for _, w := range m.Windows {
				var left any = w.MissesLeft
				if w.MissesLeft < 0 {
					left = "void"
				}
				windows.add(m.Member, m.Programme, w.Window, w.Percent, w.Minimum, grouped(w.Index), left, timeline(w.Timeline))
			}
		}
		return l.show(makers, quotes, windows)
	})
}

func timeline(percents []int) string {
	var line strings.Builder
	for _, p := range percents {
		line.WriteRune([]rune("·▄█")[min(p, 1)+p/100])
	}
	return line.String()
}

func (a *app) programmesCommand() *cobra.Command {
	cmd := parent("programmes", "Add, change or end market-maker programmes, from the next day",
		a.fromFile("set", "Take on each [[programme]] of a market file", "programmes set market.toml",
			func(m *session.Market) (all []session.Command) {
				for _, p := range m.Programmes {
					all = append(all, &session.SetProgramme{Programme: p})
				}
				return all
			}))
	cmd.Aliases, cmd.Example = []string{"programme"}, examplesOf("programmes set market.toml")
	return cmd
}
