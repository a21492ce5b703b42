package exchangetest

import "syscall"

// childAttributes have the kernel end a node if the test dies without cleaning up, as on a time-out.
func childAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
