package audit

import (
	"cmp"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A bundle is a folder whose manifest the key has signed.
type bundle struct {
	dir, note string
	retired   bool // the key has been changed since
	report.Manifest
}

// largestManifest leaves room for a million files.
const largestManifest = 256 << 20

func openAll(dirs []string, key auditkey.Public) (run []*bundle, err error) {
	if len(key.Key) != ed25519.PublicKeySize {
		return nil, errors.New("there is no key to verify with")
	}
	for _, dir := range dirs {
		found, err := bundlesIn(dir)
		if err != nil {
			return nil, err
		}
		for _, dir := range found {
			b, err := open(dir, key)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", dir, err)
			}
			if len(run) > 0 && b.Member != run[0].Member {
				return nil, fmt.Errorf("%s holds %s, and %s holds %s: check them apart", run[0].dir, run[0].contents(), dir, b.contents())
			}
			run = append(run, b)
		}
	}
	return run, nil
}

// bundlesIn returns dir if it is a bundle or what is left of one, and otherwise every folder in it.
func bundlesIn(dir string) (found []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		path := filepath.Join(dir, e.Name())
		if ext := filepath.Ext(path); ext == ".csv" || ext == ".xml" || report.Owner(e.Name()) != "" || slices.Contains(
			[]string{report.ManifestName, report.SignatureName, report.JournalName, report.WorkbookName}, e.Name()) {
			return []string{dir}, nil
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			found = append(found, path)
		}
	}
	if found == nil {
		return nil, fmt.Errorf("%s holds no reports", dir)
	}
	return found, nil
}

func open(dir string, key auditkey.Public) (*bundle, error) {
	member, err := ownerOf(dir)
	if err != nil {
		return nil, err
	}
	b := &bundle{dir: dir}
	manifestName, signatureName := report.ManifestNames(member)
	manifest, err := b.readWhole(manifestName, largestManifest)
	if err != nil {
		return nil, err
	}
	signature, err := b.readWhole(signatureName, ed25519.SignatureSize)
	if err != nil {
		return nil, err
	}
	if b.Manifest, err = report.OpenManifest(manifest, signature, key); err != nil {
		return nil, fmt.Errorf("%s: %w", manifestName, err)
	}
	if b.Member != member {
		return nil, fmt.Errorf("%s was renamed: it is the manifest of %s", manifestName, b.contents())
	}
	return b, nil
}

// ownerOf returns the member whose manifest a folder has, unless it has the whole bundle's too. If it has neither, that
// is the member whose files alone are there, or else none.
func ownerOf(dir string) (session.MemberID, error) {
	entries, err := os.ReadDir(dir)
	var signed session.MemberID
	owners := map[session.MemberID]bool{}
	for _, e := range entries {
		owner := report.Owner(e.Name())
		owners[owner] = true
		if manifest, _ := report.ManifestNames(owner); e.Name() != manifest {
			continue
		} else if owner == "" {
			return "", nil
		}
		signed = cmp.Or(signed, owner)
	}
	if len(owners) == 1 {
		signed = report.Owner(entries[0].Name())
	}
	return signed, err
}

func (b *bundle) contents() string {
	if b.Member == "" {
		return "a whole day's reports"
	}
	return string(b.Member) + "'s own files"
}

// size returns the size of a file that must be there, and be a plain one: reading a pipe might never end.
func (b *bundle) size(name string) (int64, error) {
	info, err := os.Stat(filepath.Join(b.dir, name))
	switch {
	case errors.Is(err, os.ErrNotExist):
		return 0, fmt.Errorf("%s is missing", name)
	case err != nil:
		return 0, err
	case !info.Mode().IsRegular():
		return 0, fmt.Errorf("%s is not a plain file", name)
	}
	return info.Size(), nil
}

func (b *bundle) readWhole(name string, limit int64) ([]byte, error) {
	if size, err := b.size(name); err != nil {
		return nil, err
	} else if size > limit {
		return nil, fmt.Errorf("%s has %d bytes, and may have %d", name, size, limit)
	}
	return os.ReadFile(filepath.Join(b.dir, name))
}

// checkFiles checks that the folder holds what the manifest lists, and nothing else.
func (b *bundle) checkFiles(ctx context.Context, progress Progress) error {
	manifestName, signatureName := report.ManifestNames(b.Member)
	listed := map[string]bool{manifestName: true, signatureName: true}
	for i, want := range b.Files {
		progress("Hashing the files of "+b.Date, 100*i/len(b.Files))
		if listed[want.Name] || want.Name != filepath.Base(want.Name) {
			return fmt.Errorf("the manifest lists %.80q, which it cannot", want.Name)
		}
		listed[want.Name] = true
		if err := errors.Join(b.checkFile(want), ctx.Err()); err != nil {
			return err
		}
	}
	entries, err := os.ReadDir(b.dir)
	for _, e := range entries {
		if !listed[e.Name()] {
			return fmt.Errorf("%s was added: the manifest does not list it", e.Name())
		}
	}
	return err
}

func (b *bundle) checkFile(want report.File) error {
	if _, err := b.size(want.Name); err != nil {
		return err
	}
	switch got, err := report.Describe(filepath.Join(b.dir, want.Name)); {
	case err != nil:
		return err
	case got != want:
		return fmt.Errorf("%s was altered: it has %d bytes and the SHA-256 %.16s…, and the manifest says %d and %.16s…",
			want.Name, got.Size, got.SHA256, want.Size, want.SHA256)
	case want.Name == report.JournalName && got.SHA256 != b.Journal:
		return fmt.Errorf("the manifest chains the journal %.16s…, and %s is %.16s…", b.Journal, want.Name, got.SHA256)
	}
	return nil
}

// readJournal gives the journal to a step of the audit.
func (b *bundle) readJournal(step string, progress Progress, read func(*journal.Reader) error) error {
	size, err := b.size(report.JournalName)
	if err != nil {
		return err
	}
	file, err := os.Open(filepath.Join(b.dir, report.JournalName))
	if err != nil {
		return err
	}
	defer file.Close()
	step += " " + b.Date
	follow := report.Progress(func(read int64) { progress(step, int(100*read/max(size, 1))) }).Follow
	in, err := journal.NewReader(follow(io.LimitReader(file, size)))
	if err != nil {
		return fmt.Errorf("%s: %w", report.JournalName, err)
	}
	return read(in)
}

// opening returns the exchange with which the journal begins, if the header agrees with the manifest.
func (b *bundle) opening(h *journal.Header) (*session.Exchange, error) {
	x, err := h.Exchange()
	switch first := h.Previous == (journal.Hash{}); {
	case err != nil:
		return nil, fmt.Errorf("the journal's opening state: %w", err)
	case h.Day != b.Day || h.Previous.String() != b.Previous || x.Edition() > b.Rules:
		return nil, fmt.Errorf("the journal is day %d, after %.16s…, under rules %d; the manifest says day %d, after %.16s…, under rules %d",
			h.Day, h.Previous, x.Edition(), b.Day, b.Previous, b.Rules)
	case h.Day == 0 || first != (h.Day == 1) || first != (x.Date() == 0):
		return nil, fmt.Errorf("the journal says that it is day %d, and the day that it follows says otherwise", h.Day)
	case x.Phase() != session.Idle:
		return nil, fmt.Errorf("the journal opens in %s, and not between two days", x.Phase())
	}
	for _, m := range x.Market().Members {
		for _, balance := range x.Balances(m.ID) {
			if balance.Free != 0 || balance.Held != 0 {
				return nil, fmt.Errorf("%s opens with %s on deposit, though settlement leaves none", m.ID, balance.Currency)
			}
		}
	}
	return x, nil
}
