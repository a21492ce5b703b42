package main

import (
	"errors"
	"fmt"
)

// exitStatus is what a script learns of a command's outcome.
type exitStatus int

const (
	exitOK          exitStatus = 0
	exitFailed      exitStatus = 1
	exitUsage       exitStatus = 2
	exitRefused     exitStatus = 3
	exitUnavailable exitStatus = 4
	exitUnknown     exitStatus = 5
	exitDenied      exitStatus = 6
	exitWaiting     exitStatus = 7
)

const exitHelp = `Exit status:
  0  done
  1  failed, for the reason printed
  2  the command line was not understood
  3  the exchange's rules refused the command, and nothing changed
  4  no node could serve, and nothing changed
  5  the outcome is unknown: repeat the command with the --key that was printed
  6  the login is wrong, or its role does not allow the command
  7  the command waits for a second operator's approval, and nothing has changed yet`

// exitError is an error with an exit status other than exitFailed.
type exitError struct {
	status exitStatus
	err    error
}

func (e exitError) Error() string { return e.err.Error() }
func (e exitError) Unwrap() error { return e.err }

// withStatus makes err end the program with the given status.
func withStatus(status exitStatus, err error) error { return exitError{status, err} }

// usageErrorf reports a command line that makes no sense.
func usageErrorf(format string, args ...any) error {
	return withStatus(exitUsage, fmt.Errorf(format, args...))
}

func statusOf(err error) exitStatus {
	if e, ok := errors.AsType[exitError](err); ok {
		return e.status
	}
	return exitFailed
}
