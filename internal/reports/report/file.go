package report

import (
	"bufio"
	"fmt"
	"io"
)

// files are those being rendered. The first error stays here, so that rendering need not check every write.
type files struct {
	err  error
	open map[*file]bool
}

// A file is buffered, and hands its errors to its files.
type file struct {
	*bufio.Writer
	all *files
	to  io.WriteCloser
}

// start takes what an [Output] returns.
func (fs *files) start(to io.WriteCloser, err error) *file {
	f := &file{all: fs}
	f.Writer = bufio.NewWriterSize(drain{f}, 1<<15)
	fs.fail(err)
	if err == nil {
		if fs.open == nil {
			fs.open = map[*file]bool{}
		}
		f.to, fs.open[f] = to, true
	}
	return f
}

func (fs *files) fail(err error) {
	if fs.err == nil {
		fs.err = err
	}
}

// abandon closes what an error has left open.
func (fs *files) abandon() {
	for f := range fs.open {
		_ = f.to.Close()
	}
}

type drain struct{ *file }

func (d drain) Write(p []byte) (int, error) {
	if d.all.err == nil {
		_, d.all.err = d.to.Write(p)
	}
	return len(p), nil
}

func (f *file) put(parts ...string) {
	for _, part := range parts {
		_, _ = f.WriteString(part)
	}
}

func (f *file) printf(format string, args ...any) { fmt.Fprintf(f.Writer, format, args...) }

func (f *file) close() {
	_ = f.Flush()
	if f.to != nil {
		delete(f.all.open, f)
		f.all.fail(f.to.Close())
	}
}

// unclosed lends a writer that stays its owner's to close.
type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }
