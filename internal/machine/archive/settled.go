package archive

import (
	"compress/gzip"
	"errors"
	"io"
)

// A sink tells a writer's errors from those of what is being read into it.
type sink struct {
	io.Writer
	written int64
	err     error
}

func (s *sink) Write(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.Writer.Write(p)
		s.written += int64(n)
	}
	return n, s.err
}

// CheckJournal holds a settled day's journal to its hash, and notes whether there is a sound copy. It reports whether
// that is the cold one. What it gives to pace on the way is no copy.
func (a *Archive) CheckJournal(e Extent, pace io.Writer) (cold bool, err error) {
	out := &sink{Writer: pace}
	if hot := a.hasHot(e.Day); a.hasCold(e) || !hot && a.options.Cold != "" {
		if err := a.readCold(e, out); err == nil || !hot || out.err != nil {
			return true, a.judge(e, err, out)
		}
	}
	return false, a.readHot(e, pace)
}

func (a *Archive) readHot(e Extent, w io.Writer) error {
	p, out := e.proof(), &sink{Writer: w}
	_, err := io.Copy(io.MultiWriter(p, out), a.Journal(e.Day, e.Size))
	if err == nil {
		err = p.check()
	}
	return a.judge(e, err, out)
}

func (a *Archive) judge(e Extent, err error, out *sink) error {
	switch {
	case out.err != nil:
		return out.err
	case errors.Is(err, errClosed):
		return err
	case err != nil:
		return a.hurt(e, err)
	}
	a.heal(e.Day)
	return nil
}

// Settled reads a settled day's journal. The first read checks all of it, so that nothing comes of a damaged one.
func (a *Archive) Settled(e Extent) io.Reader { return &settledReader{archive: a, extent: e} }

type settledReader struct {
	archive *Archive
	extent  Extent
	source  io.Reader
	err     error
}

func (r *settledReader) Read(p []byte) (int, error) {
	if r.source == nil && r.err == nil {
		r.source, r.err = r.open()
	}
	if r.err != nil {
		return 0, r.err
	}
	return r.source.Read(p)
}

func (r *settledReader) open() (io.Reader, error) {
	a, e := r.archive, r.extent
	cold, err := a.CheckJournal(e, io.Discard)
	if err != nil {
		return nil, err
	}
	if !cold {
		return a.Journal(e.Day, e.Size), nil
	}
	return gzip.NewReader(&coldFile{archive: a, path: a.coldPath(e)})
}

// A coldFile is open only during a read, since whoever reads a journal may stop anywhere.
type coldFile struct {
	archive *Archive
	path    string
	offset  int64
	step    []byte
}

func (f *coldFile) Read(p []byte) (int, error) {
	if len(f.step) == 0 {
		file, err := f.archive.fs.Open(f.path)
		if err != nil {
			return 0, err
		}
		defer file.Close()
		step := make([]byte, readStep)
		n, err := file.ReadAt(step, f.offset)
		if n == 0 {
			return 0, err
		}
		f.step, f.offset = step[:n], f.offset+int64(n)
	}
	n := copy(p, f.step)
	f.step = f.step[n:]
	return n, nil
}
