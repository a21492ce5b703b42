package demo

import "syscall"

// childAttributes keep the terminal's Ctrl-C from a child, since the demo ends its children itself, and have the
// kernel end the child if the demo is killed outright.
func childAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
