package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/catalog"
)

// app is what every command shares: the standard streams and the global flags.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	json    bool
	profile string
	typed   bool // The user gave the new password, so it is not printed.
	started bool // The command line was understood, and a command has begun.
}

// section is a heading in the list of commands.
type section = catalog.Section

const (
	sectionTry      section = "Try it"
	sectionCluster  section = catalog.Cluster
	sectionDay      section = catalog.Day
	sectionMoney    section = catalog.Money
	sectionLook     section = "Look"
	sectionAdmin    section = "Administer"
	sectionServices section = "Market makers, brokers and currency dealers"
	sectionReports  section = "Report and audit"
	sectionTerminal section = "Trade as a member"
)

var sections = []section{
	sectionTry, sectionCluster, sectionDay, sectionMoney, sectionLook, sectionAdmin, sectionServices, sectionReports,
	sectionTerminal,
}

var commands = map[section][]func(*app) *cobra.Command{}

// register adds top-level commands. Each command's file calls it from init.
func register(s section, builders ...func(*app) *cobra.Command) {
	commands[s] = append(commands[s], builders...)
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "luma",
		Short:         "An exchange for foreign currency",
		Long:          "Luma is an exchange for foreign currency: trading, clearing and settlement.\n\n" + exitHelp,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print JSON instead of tables")
	root.PersistentFlags().StringVar(&a.profile, "profile", "",
		"`FILE` with the addresses of a live exchange and a login (default $LUMA_PROFILE)")
	for _, s := range sections {
		root.AddGroup(&cobra.Group{ID: string(s), Title: string(s) + ":"})
		for _, build := range commands[s] {
			cmd := build(a)
			cmd.GroupID = string(s)
			root.AddCommand(cmd)
		}
	}
	a.addVerbs(root)
	a.markStart(root)
	tightenUsage(root)
	return root
}

// markStart tells a command's own errors from cobra's, which are all about usage and come before it starts.
func (a *app) markStart(cmd *cobra.Command) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			a.started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		a.markStart(sub)
	}
}

// parent returns a command that only holds others. Cobra by itself would answer a mistyped one with success.
func parent(use, short string, subs ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use:   use,
		Short: short,
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(subs...)
	return cmd
}

// profilePath returns the file named by --profile or LUMA_PROFILE.
func (a *app) profilePath() (string, error) {
	if a.profile != "" {
		return a.profile, nil
	}
	if path := os.Getenv("LUMA_PROFILE"); path != "" {
		return path, nil
	}
	return "", usageErrorf("no profile: give --profile FILE or set LUMA_PROFILE ('luma init' writes the profiles)")
}

// notef tells the user something that is not the command's result, such as progress.
func (a *app) notef(format string, args ...any) {
	fmt.Fprintf(a.stderr, format+"\n", args...)
}
