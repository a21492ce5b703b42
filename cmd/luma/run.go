package main

import (
	"bufio"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/files/textfile"
)

func init() { register(sectionTry, (*app).runCommand) }

func (a *app) runCommand() *cobra.Command {
	var marketPath string
	var verbose bool
	var at edition.Edition
	cmd := &cobra.Command{
		Use:   "run SCRIPT",
		Short: "Run a day script in memory, under the exchange's own rules",
		Long: "Run a day script in memory, to rehearse a change of rule or to reproduce a dispute. '-' is standard input.\n" +
			"A refusal is an event like any other. A line that cannot be read is an error, and then nothing runs.",
		Example: "  luma run --market examples/market.toml examples/whole-day.day",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			file, err := loadMarket(marketPath)
			if err != nil {
				return err
			}
			lines, err := a.loadScript(args[0])
			if err != nil {
				return err
			}
			runner, err := script.NewRunner(file.Market, at)
			if err != nil {
				return err
			}
			out := bufio.NewWriter(a.stdout)
			for _, line := range lines {
				a.printEvents(out, line.Number, runner.Run(line), verbose)
			}
			return out.Flush()
		},
	}
	marketFlag(cmd, &marketPath)
	editionFlag(cmd, &at, "run under edition `N` of the rules")
	verboseFlag(cmd, &verbose)
	return cmd
}

func marketFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "market", "", "the market `FILE` (default: the example market)")
}

func editionFlag(cmd *cobra.Command, e *edition.Edition, usage string) {
	*e = edition.Newest
	cmd.Flags().Func("edition", fmt.Sprintf("%s (default %d, the newest)", usage, *e), func(text string) (err error) {
		*e, err = edition.Parse(text)
		return err
	})
}

func verboseFlag(cmd *cobra.Command, verbose *bool) {
	cmd.Flags().BoolVar(verbose, "verbose", false, "with --json, print every event and field, as the plain output does")
}

func loadMarket(path string) (*marketfile.File, error) {
	if path == "" {
		return marketfile.Parse("the example market", examples.Market)
	}
	return marketfile.Load(path)
}

// load reads a file that the user names, or standard input for "-".
func (a *app) load(path string, limit textfile.Limit) (name string, data []byte, err error) {
	if path == "-" {
		data, err = textfile.Read(nameOf(path), a.stdin, limit)
	} else {
		data, err = textfile.Load(path, limit)
	}
	return nameOf(path), data, err
}

// nameOf returns what messages call a file.
func nameOf(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func (a *app) loadScript(path string) ([]script.Line, error) {
	name, data, err := a.load(path, script.Limit)
	if err != nil {
		return nil, err
	}
	return script.Parse(name, data)
}

// printEvents prints what one line of a script gave.
func (a *app) printEvents(out io.Writer, line int, events []script.Event, verbose bool) {
	for _, e := range events {
		brief, essential := e.Brief()
		switch {
		case !a.json:
			fmt.Fprintf(out, "%4d  %s\n", line, e)
		case verbose || essential:
			if verbose {
				brief = e
			}
			object, _ := brief.On(line).MarshalJSON() // it cannot fail
			fmt.Fprintf(out, "%s\n", object)
		}
	}
}
