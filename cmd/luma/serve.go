package main

import (
	"errors"
	"log/slog"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/host/cpuprofile"
	"github.com/luma-fx/luma/internal/host/version"
	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/replication"
)

func init() { register(sectionCluster, (*app).serveCommand, (*app).versionCommand) }

func (a *app) serveCommand() *cobra.Command {
	var level slog.Level
	var profile string
	cmd := &cobra.Command{
		Use:   "serve NODE_DIR",
		Short: "Run a node",
		Long: "Run a node until SIGTERM or an interrupt, which it answers by handing its traders and its leadership over.\n" +
			"It logs to standard error, as JSON with --json.",
		Example: examplesOf("serve exchange/node1"),
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options := &slog.HandlerOptions{Level: level}
			log := slog.New(slog.NewTextHandler(a.stderr, options))
			if a.json {
				log = slog.New(slog.NewJSONHandler(a.stderr, options))
			}
			if profile != "" {
				stop, err := cpuprofile.Start(profile)
				if err != nil {
					return err
				}
				defer stop()
			}
			node.SpareProcessors()
			n, err := node.Start(args[0], node.Options{Logger: log, Fatal: func(err error) {
				a.notef("luma: %v", lastLine(err))
				os.Exit(int(exitFailed))
			}})
			if err != nil {
				return lastLine(err)
			}
			fix, http := n.Addresses()
			log.Info("started", "node", n.ID(), "fix", fix, "http", http, "version", version.String())
			select {
			case <-cmd.Context().Done():
				defer log.Info("stopped")
				return n.Close()
			case <-n.Done():
				fault := n.Err()
				if err := n.Close(); err != nil && !errors.Is(err, fault) {
					log.Debug("closing after a fault", "error", err)
				}
				return lastLine(fault)
			}
		},
	}
	cmd.Flags().TextVar(&level, "log-level", slog.LevelInfo, "debug, info, warn or error; debug includes Raft's and Pebble's")
	cmd.Flags().StringVar(&profile, "cpu-profile", "", "write a profile for 'go tool pprof' to `FILE`, on a clean stop")
	return cmd
}

// lastLine returns what a node says as it stops: the fault on one line, and the commands that cure it.
func lastLine(fault error) error {
	if fault == nil {
		return nil
	}
	text := strings.ReplaceAll(strings.TrimSpace(fault.Error()), "\n", "; ")
	switch {
	case errors.Is(fault, replication.ErrWiped), errors.Is(fault, replication.ErrDamaged):
		text += " (see 'luma node replace', or for a sole node 'luma restore')"
	case errors.Is(fault, replication.ErrPanicked):
		text += ": if only this node stops there, replace it; if all do, 'luma backup --offline' saves all " +
			"that came before, for 'luma restore'"
	}
	return errors.New(text)
}

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the release",
		Example: examplesOf("version"),
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return a.show(map[string]string{"version": version.String()}, newTable("luma "+version.String()))
		},
	}
}
