package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/node/backup"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/replication"
)

func init() { register(sectionCluster, (*app).restoreCommand) }

type restoreOptions struct {
	layout                    deploy.Layout
	from                      string
	fence, rehearsal, salvage bool
}

func (a *app) restoreCommand() *cobra.Command {
	var o restoreOptions
	cmd := &cobra.Command{
		Use:   "restore BACKUP DIR",
		Short: "Write a new cluster from a backup, when the old one's quorum is lost for good",
		Long: "Write a new deployment whose nodes start from a backup, with the schedule held and every instrument halted.\n" +
			"It takes its keys and profiles from the old deployment's folder, so logins, traders and the audit key stay as\n" +
			"they were. The new nodes stop every old one that they can reach, for good, unless the old exchange is serving now.",
		Example: examplesOf("restore luma-2026-12-21.backup exchange2 --from exchange --nodes 3"),
		Args:    cobra.ExactArgs(2),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.restore(cmd.Context(), args[0], args[1], o) },
	}
	layoutFlags(cmd, &o.layout, 0)
	flags := cmd.Flags()
	flags.StringVar(&o.from, "from", "", "the old deployment's `DIR` (default: the one that the profile is in)")
	flags.BoolVar(&o.fence, "fence", false, "stop the old nodes even if they are serving, or the backup seems to be of another exchange")
	flags.BoolVar(&o.rehearsal, "rehearsal", false, "write a copy to try things on, at other addresses, which leaves the old nodes alone")
	flags.BoolVar(&o.salvage, "salvage", false, "take a backup that lacks some journals")
	cmd.MarkFlagsMutuallyExclusive("fence", "rehearsal")
	return cmd
}

func (a *app) restore(ctx context.Context, file, dir string, o restoreOptions) error {
	old, err := a.deploymentIn(o.from)
	if err != nil {
		return err
	}
	original, err := old.RehearsalOf()
	if err != nil {
		return err
	}
	actual := old // whose addresses a rehearsal must keep off
	if original != "" {
		if d, err := deploy.Load(original); err == nil {
			actual = d
		}
	}
	var seen deploy.Sighting
	if o.rehearsal {
		o.layout, err = actual.Apart(o.layout)
	} else {
		seen, err = old.Look(ctx)
	}
	if err != nil {
		return err
	}
	seen.Serves = seen.Serves && !o.fence
	replaces := o.fence || !o.rehearsal && !seen.Serves && original == ""
	plain := backup.Restoration{File: file, Profile: old.ProfileFile(), Salvage: o.salvage}
	r := plain
	if replaces && !o.fence {
		r.Witnesses = old.Profiles()
	}
	d, err := old.Successor(dir, o.layout, replaces, r.Fill)
	foreign := errors.Is(err, backup.ErrForeign)
	if foreign { // The nodes' folders already say whom they replace, so all is written again.
		r, replaces = plain, false
		d, err = old.Successor(dir, o.layout, replaces, r.Fill)
	}
	if err != nil {
		return err
	}
	var checks []string
	if foreign {
		checks = append(checks, "the backup knows none of the passwords in "+old.Dir+", which may be another exchange's "+
			"folder. So the new nodes will NOT stop the old ones: restore again with the right --from, or with --fence")
	}
	if original != "" && !o.rehearsal {
		checks = append(checks, old.Dir+" is a rehearsal's folder, so the new nodes will NOT stop the real exchange: "+
			"to replace that, restore with --from "+original)
	}
	if replaces || seen.Serves {
		checks = append(checks, oldSiteChecks(old, seen, r.Nodes)...)
	}
	if shared := actual.SharedAddress(d); shared != "" && (seen.Serves || actual != old) {
		checks = append(checks, "the new profiles reach the real exchange, at "+shared+": to try things, restore with --rehearsal")
	}
	a.tellRestored(&r.Summary, append(checks, restoreChecks(&r)...), !replaces || original != "")
	return a.showDeployment(d, nil, "")
}

func (a *app) tellRestored(s *backup.Summary, checks []string, rehearsal bool) {
	a.notef("%s", summaryTable(s))
	for _, check := range checks {
		a.notef("CHECK: %s", check)
	}
	if rehearsal {
		a.notef("This is a rehearsal, which leaves the real exchange alone. It starts halted, and with any schedule held.\n" +
			"Send the bank none of its payment orders, and hand out none of its reports.\n")
		return
	}
	a.notef("Whatever came after that is gone. The exchange starts halted, and with any schedule held: compare it with the\n" +
		"bank's statement and the members' records, and then give 'luma resume' for each instrument and 'luma schedule resume'.\n")
}

// oldSiteChecks says what may leave two exchanges running, or stop the wrong one.
func oldSiteChecks(old *deploy.Deployment, seen deploy.Sighting, atWork []replication.NodeID) (checks []string) {
	if seen.Serves {
		return []string{"the old exchange, or one that was restored from it, is serving: to replace it, restore with --fence"}
	}
	for _, dir := range seen.Successors {
		checks = append(checks, dir+" has replaced the old exchange already, and the new nodes will stop it for good. "+
			"If it has traded, do not start them: take over from one of its nodes")
	}
	for _, id := range atWork {
		if !slices.ContainsFunc(old.Sites, func(s deploy.Site) bool { return s.ID == id }) {
			checks = append(checks, fmt.Sprintf("node %d was at work when the backup ended, but the old folder does not know it. "+
				"The new nodes cannot find it to stop it: restore from a current copy of the folder, or stop it yourself", id))
		}
	}
	if seen.Stranger != "" {
		checks = append(checks, "a node runs at "+seen.Stranger+" with a certificate that the old folder does not vouch for. If that folder is "+
			"out of date, the new nodes cannot stop the old ones, and may sign with a retired key: restore from a current copy")
	}
	return checks
}

func restoreChecks(r *backup.Restoration) (checks []string) {
	if r.Password != "" {
		checks = append(checks, r.Password)
	}
	if !edition.FreshNumbers.In(r.Summary.Edition) {
		checks = append(checks, fmt.Sprintf("edition %d cannot pass over numbers, so references of payments and numbers of trades "+
			"from after the backup will be used again: tell the bank before you send it any payment order", r.Summary.Edition))
	}
	return checks
}
