package report

import (
	"context"
	"crypto/ed25519"
	"errors"
	"io"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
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

// Write writes a settled day's bundle into dir, which is new, empty, or holds the same day's bundle already.
// The same journal and key give the same bytes.
func Write(ctx context.Context, dir string, from io.Reader, e edition.Edition, key auditkey.Private, progress Progress) (
	s Summary, err error,
) {
	if len(key.Key) != ed25519.PrivateKeySize {
		return s, errors.New("there is no key to sign the reports with")
	}
	err = Deliver(dir, func(stage string) (err error) {
		f := &folder{path: stage}
		if s, err = f.fill(ctx, progress.Follow(from), e); err != nil {
			return err
		}
		manifest, signature := s.Manifest.Sign(key)
		err = errors.Join(f.put(ManifestName, manifest), f.put(SignatureName, signature))
		s.Files = f.list()
		return err
	})
	return s, err
}

func (f *folder) put(name string, data []byte) error {
	w, err := f.File(name)
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return errors.Join(err, w.Close())
}

// fill writes every file but the manifest, which is in the summary.
func (f *folder) fill(ctx context.Context, from io.Reader, e edition.Edition) (s Summary, err error) {
	kept, err := f.File(JournalName)
	if err != nil {
		return s, err
	}
	in, err := journal.NewReader(io.TeeReader(from, kept))
	if err == nil {
		s, err = Render(ctx, in, e, f)
	}
	if err = errors.Join(err, kept.Close()); err != nil {
		return s, err
	}
	if err := f.zipWorkbook(WorkbookName); err != nil {
		return s, err
	}
	s.Manifest = Manifest{
		Format: Format, Date: s.Date.String(), Day: s.Day, Rules: e,
		Journal: f.files[JournalName].SHA256, Previous: in.Header.Previous.String(), Files: f.list(),
	}
	return s, nil
}
