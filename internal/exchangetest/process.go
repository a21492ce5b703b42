package exchangetest

// PID returns the process id of the node's latest run.
func (n *Node) PID() int { return n.cmd.Process.Pid }
