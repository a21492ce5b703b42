package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/node"
	"github.com/luma-fx/luma/internal/node/deploy"
)

func init() { register(sectionCluster, (*app).backupCommand, (*app).restoreCommand) }

func (a *app) backupCommand() *cobra.Command {
	return a.connect(&cobra.Command{
		Use: "backup FILE", Short: "Save the whole exchange, with its history, while it runs",
		Long: "Save the whole exchange, with its history, while it runs. The file must be new.\n" +
			"It holds the hashes of all passwords.",
		Example: examplesOf("backup luma-2026-12-21.backup"), Args: cobra.ExactArgs(1),
	}, func(l *live, args []string) error {
		if _, err := os.Lstat(args[0]); err == nil {
			return fmt.Errorf("%s exists, and a backup replaces nothing: give another name", args[0])
		}
		size, err := l.download("backup", args[0], 0o600)
		if err != nil {
			return err
		}
		return l.show(map[string]any{"file": args[0], "bytes": size}, newTable(fmt.Sprintf("%s: %s bytes", args[0], grouped(fmt.Sprint(size)))))
	})
}

// download saves an answer as a file, which appears only once it is whole.
func (l *live) download(path, file string, mode os.FileMode) (size int64, err error) {
	partial := file + ".partial"
	defer os.Remove(partial)
	err = l.client.Download(l.ctx, path, func(r io.Reader) error {
		out, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
		if err != nil {
			return err
		}
		size, err = io.Copy(out, r)
		return errors.Join(err, out.Sync(), out.Close())
	})
	if err != nil {
		return 0, err
	}
	return size, os.Rename(partial, file)
}

func (a *app) restoreCommand() *cobra.Command {
	var layout deploy.Layout
	var from string
	cmd := &cobra.Command{
		Use:   "restore BACKUP DIR",
		Short: "Write a new cluster from a backup, when the old one's quorum is lost for good",
		Long: "Write a new deployment whose nodes start from a backup. It takes its keys and profiles from the old\n" +
			"deployment's folder, so logins, traders and the audit key stay as they were. Stop what is left of the old nodes first.",
		Example: examplesOf("restore luma-2026-12-21.backup exchange2 --from exchange --nodes 3"),
		Args:    cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			old, err := a.deploymentIn(from)
			if err != nil {
				return err
			}
			d, err := old.Successor(args[1], layout, func(n *deploy.Node) error { return node.Restore(n, args[0]) })
			if err != nil {
				return err
			}
			return a.showDeployment(d, nil, "")
		},
	}
	layoutFlags(cmd, &layout, 0)
	cmd.Flags().StringVar(&from, "from", "", "the old deployment's `DIR` (default: the one that the profile is in)")
	return cmd
}
