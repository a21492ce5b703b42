package report

import (
	"context"
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/luma-fx/luma/internal/journal"
)

// Progress is told, often, how many bytes of the journal have been read. It may be nil.
type Progress func(read int64)

// Follow returns a reader that reports its progress.
func (p Progress) Follow(r io.Reader) io.Reader {
	if p == nil {
		return r
	}
	return &followed{from: r, tell: p}
}

type followed struct {
	from io.Reader
	tell Progress
	read int64
}

func (f *followed) Read(p []byte) (int, error) {
	n, err := f.from.Read(p)
	f.read += int64(n)
	f.tell(f.read)
	return n, err
}

// stagingName is where a bundle is put together, so that a failure leaves no part of one.
const stagingName = ".partial"

// Write writes a settled day's bundle into dir, which is new, empty, or holds the same day's bundle already.
// The same journal and key give the same bytes.
func Write(ctx context.Context, dir string, from io.Reader, key ed25519.PrivateKey, progress Progress) (Summary, error) {
	if len(key) != ed25519.PrivateKeySize {
		return Summary{}, errors.New("there is no key to sign the reports with")
	}
	held, err := heldBundle(dir)
	if err != nil {
		return Summary{}, err
	}
	stage := &folder{path: filepath.Join(dir, stagingName)}
	if err := errors.Join(os.RemoveAll(stage.path), os.MkdirAll(stage.path, 0o755)); err != nil {
		return Summary{}, err
	}
	defer os.RemoveAll(stage.path)

	summary, m, err := stage.fill(ctx, progress.Follow(from))
	if err != nil {
		return Summary{}, err
	}
	if held != nil && held.Journal != m.Journal {
		return Summary{}, fmt.Errorf("%s holds other reports, of %.10s: give a new or empty folder", dir, held.Date)
	}
	for _, f := range m.Files {
		if err := os.Rename(filepath.Join(stage.path, f.Name), filepath.Join(dir, f.Name)); err != nil {
			return Summary{}, err
		}
	}
	manifest, signature := m.Sign(key)
	if err := os.WriteFile(filepath.Join(dir, SignatureName), signature, 0o644); err != nil {
		return Summary{}, err
	}
	return summary, os.WriteFile(filepath.Join(dir, ManifestName), manifest, 0o644)
}

// heldBundle returns the manifest of the bundle in dir, or nil if dir is new or empty. Anything else in it is an
// error, because an audit would find a file that does not belong.
func heldBundle(dir string) (*Manifest, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	var held *Manifest
	belongs := map[string]bool{stagingName: true}
	if data, err := os.ReadFile(filepath.Join(dir, ManifestName)); err == nil && json.Unmarshal(data, &held) == nil && held != nil {
		belongs[ManifestName], belongs[SignatureName] = true, true
		for _, f := range held.Files {
			belongs[f.Name] = true
		}
	}
	if i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return !belongs[e.Name()] }); i >= 0 {
		return nil, fmt.Errorf("%s holds %s, which is not part of a day's reports: give a new or empty folder", dir, entries[i].Name())
	}
	return held, nil
}

// fill writes every file but the manifest, which it returns.
func (f *folder) fill(ctx context.Context, from io.Reader) (s Summary, m Manifest, err error) {
	kept, err := f.File(JournalName)
	if err != nil {
		return s, m, err
	}
	in, err := journal.NewReader(io.TeeReader(from, kept))
	if err == nil {
		s, err = Render(ctx, in, f)
	}
	if err = errors.Join(err, kept.Close()); err != nil {
		return s, m, err
	}
	opening, err := in.Header.Exchange()
	if err = errors.Join(err, f.zipWorkbook()); err != nil {
		return s, m, err
	}
	m = Manifest{
		Format: Format, Date: s.Date.String(), Day: s.Day, Rules: opening.Rules(),
		Journal: f.files[JournalName].SHA256, Previous: in.Header.Previous.String(), Files: f.list(),
	}
	return s, m, nil
}
