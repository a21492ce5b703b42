package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/fix/dialect"
)

func init() { register(sectionTerminal, (*app).fixCommand) }

func (a *app) fixCommand() *cobra.Command {
	var out string
	dictionary := &cobra.Command{
		Use:     "dictionary",
		Short:   "Write a QuickFIX dictionary of what the exchange takes and sends",
		Example: examplesOf("fix dictionary > FIX44.xml", "fix dictionary --out FIX44.xml"),
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if out != "" {
				return os.WriteFile(out, dialect.Dictionary(), 0o644)
			}
			_, err := a.stdout.Write(dialect.Dictionary())
			return err
		},
	}
	dictionary.Flags().StringVar(&out, "out", "", "write it to `FILE` (default: standard output)")
	return parent("fix", "Set up a member's FIX engine", dictionary)
}
