//go:build !linux

package exchangetest

import "syscall"

func childAttributes() *syscall.SysProcAttr { return nil }
