// Package backup works on backups while no node runs: it checks one, restores one, and makes one of a stopped node.
package backup

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// ErrIncomplete refuses a backup that lacks some of a journal or of a node's log, unless it is to be salvaged.
var ErrIncomplete = errors.New("with --salvage it goes on without that")

// ErrForeign is the answer for a backup that seems to be of another exchange than the one which it would replace.
var ErrForeign = errors.New("knows none of the passwords in the old deployment's folder")

// Verify checks all of a backup, by restoring it into a folder that it then removes.
func Verify(file string) (Summary, error) {
	dir, err := os.MkdirTemp("", "luma-verify-")
	if err != nil {
		return Summary{}, err
	}
	defer os.RemoveAll(dir)
	r := Restoration{File: file, Salvage: true}
	if err := r.into(archive.Options{Dir: filepath.Join(dir, "archive")}); err != nil {
		return r.Summary, err
	}
	var faults []string
	if len(r.Summary.Lacks) > 0 {
		faults = append(faults, "it lacks "+strings.Join(r.Summary.Lacks, ", "))
	}
	if losesSomething(r.Summary.Note) {
		faults = append(faults, r.Summary.Note)
	}
	if faults != nil {
		err = fmt.Errorf("%s is not whole: %s. The rest is sound, and 'luma restore --salvage' takes it", file, strings.Join(faults, "; "))
	}
	return r.Summary, err
}

// losesSomething tells a backup's note of damage from one of a panic, which nobody was told the outcome of.
func losesSomething(note string) bool {
	return note != "" && !strings.Contains(note, replication.ErrPanicked.Error())
}

// A Restoration loads one backup into each founder of a new deployment.
type Restoration struct {
	File    string
	Salvage bool
	// Profile is the file of the operator's profile. If it was given a password after the backup, its login gets that too.
	Profile string
	// Witnesses are profiles of the exchange that the backup should be of. Without any, it may be of any exchange.
	Witnesses []*profilefile.Profile

	// These are known once a founder has been filled.
	Summary  Summary
	Password string               // what was found of the profile's, if there is anything to say
	Nodes    []replication.NodeID // that were at work when the backup ended

	at       time.Time
	operator *venue.Login
	foreign  bool
}

// Fill gives a founder its state.
func (r *Restoration) Fill(n *deploy.Node) error {
	return r.into(archive.Options{Dir: n.ArchiveDir()})
}

func (r *Restoration) into(options archive.Options) error {
	file, err := os.Open(r.File)
	if err != nil {
		return err
	}
	defer file.Close()
	note, err := replication.BackupNote(file)
	if err != nil {
		return fmt.Errorf("%s: %w", r.File, err)
	}
	if losesSomething(note) && !r.Salvage {
		return fmt.Errorf("%s is not whole: %s; %w", r.File, note, ErrIncomplete)
	}
	first := r.at.IsZero()
	if first {
		r.at = time.Now()
	}
	v := venue.New(venue.Config{Archive: options})
	err = replication.Restore(file, venue.Restorer{
		Venue: v, At: session.Time(r.at.UnixMicro()), Salvage: r.Salvage,
		Checked: func() (string, *venue.Login) {
			if first {
				r.Summary = summarize(v, note)
				r.Nodes, r.foreign = v.NodesAtWork(), isForeign(v, r.Witnesses)
				r.checkProfile(v)
			}
			return r.reason(), r.operator
		},
	})
	switch {
	case errors.Is(err, archive.ErrDamaged):
		return fmt.Errorf("%s is not whole: %w; %w", r.File, v.Archive().Damage().Err(), ErrIncomplete)
	case err != nil:
		return fmt.Errorf("%s: %w", r.File, err)
	case r.Summary.Time.IsZero():
		return fmt.Errorf("%s holds no exchange", r.File)
	case r.foreign:
		return fmt.Errorf("%s %w", r.File, ErrForeign)
	}
	return nil
}

// isForeign reports that a backup knows none of the profiles' passwords. An operator's alone proves nothing, since it
// may have been changed since.
func isForeign(v *venue.Venue, profiles []*profilefile.Profile) bool {
	return slices.ContainsFunc(profiles, (*profilefile.Profile).ForFIX) && !slices.ContainsFunc(profiles, func(p *profilefile.Profile) bool {
		if p.ForFIX() {
			t, known := v.Trader(session.TraderID(p.Login))
			return known && password.Matches(t.PasswordHash, p.Password)
		}
		account, known := v.Account(p.Login)
		return known && opens(p, account)
	})
}

// opens reports whether a profile has a login's password, or one of its credentials.
func opens(p *profilefile.Profile, a venue.Account) bool {
	return a.CredentialOf(p.Password) != "" || password.Matches(a.PasswordHash, p.Password)
}

func (r *Restoration) reason() string {
	s := &r.Summary
	text := fmt.Sprintf("restored at %s from a backup that ends at %s",
		r.at.UTC().Format(time.RFC3339), s.Time.UTC().Format(time.RFC3339))
	if len(s.Lacks) > 0 {
		text += fmt.Sprintf("; it lacks %d of the journals", len(s.Lacks))
	}
	if s.Note != "" {
		text += "; " + s.Note
	}
	return text
}

func (r *Restoration) checkProfile(v *venue.Venue) {
	info, err := os.Stat(r.Profile)
	if err != nil {
		return
	}
	p, err := profilefile.Load(r.Profile)
	if err != nil {
		return
	}
	switch l, _ := v.Account(p.Login); {
	case l.Role != venue.Operator:
		r.Password = fmt.Sprintf("the backup has no operator %s: use another's profile, or 'luma logins recover'", p.Login)
	case opens(p, l):
	case info.ModTime().After(r.Summary.Time):
		r.operator = &venue.Login{Name: p.Login, PasswordHash: password.Hash(p.Password)}
		r.Password = fmt.Sprintf("%s has the password of its profile, and not that of the backup, as after 'luma logins recover'", p.Login)
		if len(l.Factor)+len(l.Credentials) > 0 {
			r.Password += ", and so no second factor and no credentials"
		}
	default:
		r.Password = fmt.Sprintf("the profile of %s has an older password than the backup: see 'luma logins recover'", p.Login)
	}
}
