// Package panics turns a panic into an error of one line that says where it happened.
package panics

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Err is wrapped by every error that was a panic.
var Err = errors.New("the program panicked")

// Catch must be deferred. If there is a panic, it ends it and sets *err.
func Catch(err *error) {
	if p := recover(); p != nil {
		text, _, _ := strings.Cut(fmt.Sprint(p), "\n")
		*err = fmt.Errorf("%w at %s (%s)", Err, site(), text)
	}
}

// site names the first few lines on the way to a panic that is being recovered from.
func site() string {
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	var sites []string
	for more := true; more && len(sites) < 3; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			sites = append(sites, fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(sites, ", ")
}
