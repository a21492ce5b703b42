package replication

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"log/slog"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/lni/dragonboat/v4/logger"
)

// Dragonboat has one logger for the whole process, and the Pebble under it writes to the standard one. Both announce
// a fatal fault there just before they panic, in a goroutine that nobody can recover. So this file listens to both,
// and turns such a fault into the error of the replicas in the process.
var running replicas

type replicas struct {
	install sync.Once
	mu      sync.Mutex
	list    []*Replica
}

func (rs *replicas) add(r *Replica) {
	rs.install.Do(func() { logger.SetLoggerFactory(func(name string) logger.ILogger { return raftLogger(name) }) })
	rs.mu.Lock()
	defer rs.mu.Unlock()
	if _, installed := log.Writer().(pebbleFilter); !installed {
		log.SetOutput(pebbleFilter{log.Writer()})
	}
	rs.list = append(rs.list, r)
}

func (rs *replicas) remove(r *Replica) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	rs.list = slices.DeleteFunc(rs.list, func(other *Replica) bool { return other == r })
}

// debug logs through the oldest replica, since a message does not say whose it is.
func (rs *replicas) debug(source, format string, args ...any) {
	rs.mu.Lock()
	var to *slog.Logger
	if len(rs.list) > 0 {
		to = rs.list[0].config.Logger
	}
	rs.mu.Unlock()
	if to != nil && to.Enabled(context.Background(), slog.LevelDebug) {
		to.Debug(fmt.Sprintf(format, args...), "source", source)
	}
}

func (rs *replicas) each(f func(*Replica)) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	for _, r := range rs.list {
		f(r)
	}
}

// fatal does not return. Under catchPanic the fault is that caller's alone; otherwise it stops every replica, as the
// panic would have.
func fatal(text string) {
	err := logFault(text)
	if calledFrom("replication.catchPanic") {
		panic(err)
	}
	running.each(func(r *Replica) {
		r.stop(err)
		r.giveUp()
	})
	runtime.Goexit()
}

// catchPanic turns a panic of dragonboat's or Pebble's in the calling goroutine into an error.
func catchPanic(f func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			if err, _ = p.(error); !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrDiskFull) {
				err = logFault(fmt.Sprint(p))
			}
		}
	}()
	return f()
}

// calledFrom reports whether a function on the stack has part in its name.
func calledFrom(part string) bool {
	callers := make([]uintptr, 128)
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.Contains(frame.Function, part) {
			return true
		}
	}
	return false
}

// A raftLogger logs everything at debug level: dragonboat warns of every ordinary election.
type raftLogger string

func (raftLogger) SetLevel(logger.LogLevel)              {}
func (raftLogger) Debugf(string, ...any)                 {}
func (l raftLogger) Infof(format string, args ...any)    { running.debug(string(l), format, args...) }
func (l raftLogger) Warningf(format string, args ...any) { running.debug(string(l), format, args...) }
func (l raftLogger) Errorf(format string, args ...any)   { running.debug(string(l), format, args...) }

func (raftLogger) Panicf(format string, args ...any) {
	if len(args) == 1 && format == "%+v" {
		if err, ok := args[0].(error); ok {
			if errors.Is(err, ErrDamaged) || errors.Is(err, ErrDiskFull) {
				panic(err) // on its way to catchPanic
			}
			format = "%v" // without the stack
		}
	}
	fatal(fmt.Sprintf(format, args...))
}

// A pebbleFilter takes the lines of the Raft log's Pebble out of the standard logger's output.
type pebbleFilter struct{ others io.Writer }

func (f pebbleFilter) Write(line []byte) (int, error) {
	const pebbleLogger = "logdb/kv/pebble.pebbleLogger."
	if !calledFrom(pebbleLogger) {
		return f.others.Write(line)
	}
	text := strings.TrimSpace(string(line))
	switch {
	case calledFrom(pebbleLogger + "Fatalf"):
		fatal(text)
	case strings.Contains(text, "background error"): // a flush or compaction, which Pebble would retry for ever
		running.each(func(r *Replica) { r.stop(logFault(text)) })
	default:
		go running.debug("pebble", "%s", text) // a slog handler may itself write to the standard logger, now locked
	}
	return len(line), nil
}
