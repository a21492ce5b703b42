package replication

import (
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/luma-fx/luma/internal/batch"
)

// Why a replica stops, or does not start. Test for them with [errors.Is]; the full message says what to do.
var (
	ErrClosed      = errors.New("the node is shutting down")
	ErrWiped       = errors.New("has lost its data")
	ErrRemoved     = errors.New("was removed from the group")
	ErrDiskFull    = errors.New("the disk is full")
	ErrDamaged     = errors.New("the Raft log cannot be used")
	ErrNewerFormat = batch.ErrNewerFormat
)

// Why a request fails on a replica that carries on.
var (
	ErrTooLarge = batch.ErrTooLarge
	ErrNoQuorum = errors.New("no answer from a quorum of the nodes")
	ErrRefused  = errors.New("membership change refused")
)

const howToReplace = "remove it from the group, then add a node with a new id and an empty folder"

func wiped(id NodeID, evidence string) error {
	return fmt.Errorf("node %d %w (%s) and must not vote again under that id: %s, or restore a backup into a new group",
		id, ErrWiped, evidence, howToReplace)
}

func removed(id NodeID) error {
	return fmt.Errorf("node %d %w, and its id cannot be used again: delete its folder, or add a node with a new id",
		id, ErrRemoved)
}

// mismatched also follows a crash of the first release just after it gave a backup, whose mark it stored as its own.
func mismatched(dir string) error {
	return logFault(dir + " holds the log of another group than the state's")
}

func refused(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRefused, fmt.Sprintf(format, args...))
}

func diskFull(detail string) error {
	return fmt.Errorf("%w (%s): free some space and start the node again", ErrDiskFull, detail)
}

// logFault explains a failure of the Raft log, of which dragonboat and Pebble often give only the text.
func logFault(text string) error {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if saysDiskFull(line) {
		return diskFull(line)
	}
	return fmt.Errorf("%w (%s): check this node's disk; if the fault stays, %s", ErrDamaged, line, howToReplace)
}

// machineFault explains a failure of the machine.
func machineFault(doing string, err error) error {
	if saysDiskFull(err.Error()) {
		return diskFull(doing + ": " + err.Error())
	}
	return fmt.Errorf("%s: %w", doing, err)
}

func saysDiskFull(text string) bool {
	for _, errno := range []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG} {
		if strings.Contains(text, errno.Error()) {
			return true
		}
	}
	return false
}
