package main

import (
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionDay, (*app).publicCommand) }

func (a *app) publicCommand() *cobra.Command {
	cmd := a.connect(&cobra.Command{
		Use: "public", Short: "Say whether anyone may see prices without a login; switch that on or off",
		Long: "While it is on, every node shows prices, charts and past bulletins at /public, and as JSON and CSV under\n" +
			"/api/v1/public/. They name no member.",
		Example: examplesOf("public"),
	}, (*live).showPublic)
	set := func(name, short string, on bool) *cobra.Command {
		return a.change(&cobra.Command{Use: name, Short: short, Example: examplesOf("public " + name)},
			func(l *live, _ []string) error { return l.give(&session.SetPublic{On: on}) })
	}
	cmd.AddCommand(set("on", "Show prices, charts and past bulletins to anyone", true), set("off", "Stop showing prices, charts and past bulletins without a login", false))
	return cmd
}

func (l *live) showPublic([]string) error {
	state, err := view[admin.Publicity](l, "public")
	if err != nil {
		return err
	}
	if state.On {
		return l.show(state, newTable("The public market is on: anyone sees it at /public on each node."))
	}
	return l.show(state, newTable("The public market is off."))
}
