package node

import "github.com/luma-fx/luma/replication"

// A lateGroup is the replica, for a venue that is applying the log before [replication.Start] has returned it.
type lateGroup struct {
	started chan struct{}
	replica *replication.Replica // nil if it failed to start
}

func (g *lateGroup) start(r *replication.Replica) {
	g.replica = r
	close(g.started)
}

func (g *lateGroup) Propose(commands ...[]byte) error {
	<-g.started
	if g.replica == nil {
		return replication.ErrClosed
	}
	return g.replica.Propose(commands...)
}

func (g *lateGroup) RequestCheckpoint() {
	<-g.started
	if g.replica != nil {
		g.replica.RequestCheckpoint()
	}
}

func (g *lateGroup) Voters() (voters []replication.NodeID) {
	<-g.started
	if g.replica != nil {
		for _, m := range g.replica.Status().Members {
			if m.Voter {
				voters = append(voters, m.ID)
			}
		}
	}
	return voters
}

func (g *lateGroup) Nodes() (nodes []replication.NodeID) {
	<-g.started
	if g.replica != nil {
		for _, m := range g.replica.Status().Members {
			nodes = append(nodes, m.ID)
		}
	}
	return nodes
}
