//go:build !linux

package demo

import "syscall"

// childAttributes leave a child in the terminal's process group, so that it ends with the terminal.
func childAttributes() *syscall.SysProcAttr { return nil }
