package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/node/backup"
	"github.com/luma-fx/luma/internal/node/deploy"
)

func init() { register(sectionCluster, (*app).backupCommand) }

// savedBackup is what a command about a backup prints.
type savedBackup struct {
	File  string `json:"file"`
	Bytes int64  `json:"bytes"`
	*backup.Summary
}

func (a *app) backupCommand() *cobra.Command {
	var offline, salvage bool
	cmd := a.connect(&cobra.Command{
		Use: "backup FILE", Short: "Save the whole exchange with its history, while it runs or from a stopped node",
		Long: "Save the whole exchange, with its history, while it runs. The file must be new.\n" +
			"It holds the hashes of all passwords.\n\n" +
			"With --offline NODE_DIR FILE, save all that a stopped node has. That needs no quorum and no login, and changes\n" +
			"nothing of the node's. It needs room beside FILE for a copy of the node's data.",
		Example: examplesOf("backup luma-2026-12-21.backup", "backup --offline exchange/node3 survivor.backup",
			"backup verify luma-2026-12-21.backup"),
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case offline && len(args) != 2:
				return errors.New("--offline takes a node's folder and then the backup's file")
			case offline:
				return nil
			}
			return cobra.ExactArgs(1)(cmd, args)
		},
	}, func(l *live, args []string) error {
		size, err := l.download(withQuery("backup", "salvage", label(salvage, "true")), args[0], 0o600)
		if err != nil {
			return err
		}
		return l.showBackup(savedBackup{args[0], size, nil}, "")
	})
	online := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file := args[len(args)-1]
		if _, err := os.Lstat(file); err == nil {
			return fmt.Errorf("%s exists, and a backup replaces nothing: give another name", file)
		}
		if offline {
			return a.backUpStopped(args[0], file, salvage)
		}
		return online(cmd, args)
	}
	cmd.Flags().BoolVar(&offline, "offline", false, "read a stopped node's folder")
	cmd.Flags().BoolVar(&salvage, "salvage", false, "leave out journals that are lost, or the end of a stopped node's log if that is damaged")
	cmd.AddCommand(a.verifyBackupCommand())
	return cmd
}

func (a *app) backUpStopped(dir, file string, salvage bool) error {
	n, err := deploy.LoadNode(dir)
	if err != nil {
		return err
	}
	var summary backup.Summary
	size, err := saveWhole(file, 0o600, func(w io.Writer) (err error) {
		summary, err = backup.Offline(n, filepath.Dir(file), salvage, w)
		return err
	})
	if err != nil {
		return err
	}
	return a.showBackup(savedBackup{file, size, &summary}, "")
}

func (a *app) verifyBackupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "verify FILE", Short: "Check all of a backup, and say how far it goes",
		Long: "Check a backup's every record, load its state, and hold each journal and all references to their hashes.\n" +
			"It needs no login, and room in $TMPDIR for the exchange's data. The exit status is 0 only if all is there.",
		Example: examplesOf("backup verify luma-2026-12-21.backup"), Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			summary, err := backup.Verify(args[0])
			if err != nil {
				return err
			}
			info, err := os.Stat(args[0])
			if err != nil {
				return err
			}
			return a.showBackup(savedBackup{args[0], info.Size(), &summary}, ", verified")
		},
	}
}

func (a *app) showBackup(b savedBackup, remark string) error {
	tables := []*table{newTable(fmt.Sprintf("%s: %s bytes%s", b.File, grouped(fmt.Sprint(b.Bytes)), remark))}
	if b.Summary != nil {
		tables = append(tables, summaryTable(b.Summary))
	}
	return a.show(b, tables...)
}

func summaryTable(s *backup.Summary) *table {
	when := func(t time.Time) string { return local(t, s.Timezone).Format(time.DateTime + ".000") }
	t := newTable("Ends at", when(s.Time)+" "+s.Timezone)
	t.add("Phase", s.Phase+label(s.Date != "" && s.Phase == "idle", ", since")+label(s.Date != "", " "+s.Date))
	t.add("Settled days", fmt.Sprint(s.Days))
	for i, e := range []*backup.Entry{s.LastCommand, s.LastTrade, s.LastPayment} {
		if e != nil {
			t.add([]string{"Last command", "Last trade", "Last payment"}[i], when(e.Time)+"  "+e.Text)
		}
	}
	if len(s.Lacks) > 0 {
		t.add("LACKS", strings.Join(s.Lacks, ", "))
	}
	if s.Note != "" {
		t.add("CHECK", s.Note)
	}
	return t
}

// download saves an answer as a file.
func (l *live) download(path, file string, mode os.FileMode) (size int64, err error) {
	err = l.client.Download(l.ctx, path, func(r io.Reader) (err error) {
		size, err = saveWhole(file, mode, func(w io.Writer) error {
			_, err := io.Copy(w, r)
			return err
		})
		return err
	})
	return size, err
}

// saveWhole writes a file, which appears only once it is whole.
func saveWhole(file string, mode os.FileMode, write func(io.Writer) error) (size int64, err error) {
	out, err := os.OpenFile(file+".partial", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return 0, err
	}
	defer os.Remove(out.Name())
	if err = write(out); err == nil {
		size, err = out.Seek(0, io.SeekCurrent)
	}
	if err = errors.Join(err, out.Sync(), out.Close()); err != nil {
		return 0, err
	}
	return size, os.Rename(out.Name(), file)
}
