package replication

import (
	"context"
	"errors"
	"slices"

	"github.com/lni/dragonboat/v4"
)

// membership reads the member list through a quorum, once all that was committed has been applied here.
func (r *Replica) membership(ctx context.Context) (*dragonboat.Membership, error) {
	m, err := r.host.SyncGetShardMembership(ctx, shard)
	if err != nil {
		return nil, err
	}
	r.view.setAll(m)
	r.roster.setRemoved(m.Removed)
	return m, nil
}

// change repeats a step until it finds nothing left to do. Each request names the membership that it was checked
// against, so that one overtaken by another change is checked again.
func (r *Replica) change(ctx context.Context, step func(context.Context, *dragonboat.Membership) error) error {
	return r.retry(ctx, func(ctx context.Context) error {
		m, err := r.membership(ctx)
		if err == nil {
			err = step(ctx, m)
		}
		if err == nil {
			_, err = r.membership(ctx)
		}
		return err
	})
}

// AddNonVoter admits a new node, which receives the log and does not vote. Start it with [Config.Join], before or
// after, and then [Replica.Promote] it. Like the other changes, it may safely be repeated.
func (r *Replica) AddNonVoter(ctx context.Context, id NodeID, address string) error {
	if err := checkMember(id, address); err != nil {
		return refused("%v", err)
	}
	// A snapshot that holds no entry yet would be taken for empty, and a restored state would not reach the node.
	if err := r.await(ctx, r.Ready); err != nil {
		return err
	}
	return r.change(ctx, func(ctx context.Context, m *dragonboat.Membership) error {
		if _, gone := m.Removed[id]; gone {
			return refused("node %d was removed, and an id is never used again: choose a new one", id)
		}
		for _, other := range r.view.status().Members {
			switch {
			case other.ID == id && other.Address == address:
				return nil
			case other.ID == id:
				return refused("node %d is already a member, at %s: choose a new id", id, other.Address)
			case other.Address == address:
				return refused("%s belongs to node %d: remove it first, or choose another address", address, other.ID)
			}
		}
		return r.host.SyncRequestAddNonVoting(ctx, shard, id, address, m.ConfigChangeID)
	})
}

// Promote waits until a non-voter has applied all that was committed before the call, and makes it a voter.
func (r *Replica) Promote(ctx context.Context, id NodeID) error {
	member, err := r.lookUp(ctx, id)
	if err != nil || member.Voter {
		return err
	}
	goal := r.Status().Applied
	err = r.await(ctx, func() bool {
		s := r.Status()
		member, _ = s.member(id)
		return member.Live && member.Applied >= goal
	})
	if errors.Is(err, ErrNoQuorum) {
		return refused("node %d has applied %d batches of %d: check that it runs, and try again", id, member.Applied, goal)
	}
	return r.change(ctx, func(ctx context.Context, m *dragonboat.Membership) error {
		if m.Nodes[id] != "" {
			return nil
		}
		if m.NonVotings[id] == "" {
			return notMember(id)
		}
		return r.host.SyncRequestAddReplica(ctx, shard, id, m.NonVotings[id], m.ConfigChangeID)
	})
}

// Remove takes a node out of the group for good; it then stops with [ErrRemoved]. A removal that would leave no quorum
// of live voters is refused.
func (r *Replica) Remove(ctx context.Context, id NodeID) error {
	err := r.change(ctx, func(ctx context.Context, m *dragonboat.Membership) error {
		if _, gone := m.Removed[id]; gone {
			return nil
		}
		s := r.Status()
		if err := s.canLose(id); err != nil {
			return err
		}
		if successor, ok := s.successor(); ok && s.Leader == id {
			if err := r.transfer(ctx, successor); err != nil {
				return err
			}
		}
		return r.host.SyncRequestDeleteReplica(ctx, shard, id, m.ConfigChangeID)
	})
	if id == r.config.ID && errors.Is(err, ErrRemoved) {
		return nil
	}
	return err
}

func (s *Status) canLose(id NodeID) error {
	if _, ok := s.member(id); !ok {
		return notMember(id)
	}
	voters, live := 0, 0
	for _, m := range s.Members {
		if m.Voter && m.ID != id {
			voters++
			if m.Live {
				live++
			}
		}
	}
	if live <= voters/2 {
		return refused("without node %d, %d of %d voters would be live, which is no quorum: "+
			"start or add a node, or remove a dead one first", id, live, voters)
	}
	return nil
}

// TransferLeadership makes a voter the leader.
func (r *Replica) TransferLeadership(ctx context.Context, to NodeID) error {
	member, err := r.lookUp(ctx, to)
	switch {
	case err != nil:
		return err
	case !member.Voter:
		return refused("node %d does not vote: promote it first", to)
	case !member.Live:
		return refused("node %d has not been heard from lately: start it first", to)
	}
	return r.retry(ctx, func(ctx context.Context) error { return r.transfer(ctx, to) })
}

// transfer asks until the node leads. One that has entries to apply lets its turn pass, and the request then lapses.
func (r *Replica) transfer(ctx context.Context, to NodeID) error {
	for r.view.status().Leader != to {
		if err := r.host.RequestLeaderTransfer(shard, to); err != nil && !errors.Is(err, dragonboat.ErrSystemBusy) {
			return err
		}
		if err := r.pause(ctx); err != nil {
			return err
		}
	}
	return nil
}

// stepDown hands leadership to another node, if this one has it. It tries each live voter in turn, since one may
// have stopped a moment ago.
func (r *Replica) stepDown(ctx context.Context) error {
	s := r.Status()
	for r.view.status().Leader == s.ID {
		successor, ok := s.successor()
		if !ok {
			return nil
		}
		patience := max(closeStep/4, r.timing.patience())
		err := r.attempt(ctx, patience, func(ctx context.Context) error { return r.transfer(ctx, successor) })
		if err == nil || ctx.Err() != nil {
			return err
		}
		s.Members = slices.DeleteFunc(s.Members, func(m Member) bool { return m.ID == successor })
	}
	return nil
}

// successor returns the live voter, other than the leader, that was heard last.
func (s *Status) successor() (NodeID, bool) {
	var best Member
	for _, m := range s.Members {
		if m.Voter && m.Live && m.ID != s.Leader && m.Heard.After(best.Heard) {
			best = m
		}
	}
	return best.ID, best.ID != 0
}

// lookUp returns a member as a quorum knows it.
func (r *Replica) lookUp(ctx context.Context, id NodeID) (Member, error) {
	if err := r.Barrier(ctx); err != nil {
		return Member{}, err
	}
	s := r.Status()
	member, ok := s.member(id)
	if !ok {
		return Member{}, notMember(id)
	}
	return member, nil
}

func notMember(id NodeID) error { return refused("node %d is not a member of the group", id) }
