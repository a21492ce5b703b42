package replication

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/lni/dragonboat/v4"
	"github.com/lni/dragonboat/v4/raftio"
)

// Status is one node's view of its group. It is current only if Ready.
type Status struct {
	ID      NodeID
	Ready   bool
	Leader  NodeID // zero if none is known
	Term    uint64
	Applied uint64    // the index of the last batch applied here
	Time    time.Time // the agreed time; zero in a new group
	Members []Member  // by id
	// Election is this node's election time, which is longer than [Config.Election] after elections have kept failing.
	Election time.Duration
}

// A Member is a node of the group, as its own batches describe it.
type Member struct {
	ID      NodeID
	Address string
	Voter   bool
	Live    bool      // it was heard within the last two seconds of agreed time
	Heard   time.Time // the agreed time of its last batch; zero if there has been none
	Applied uint64    // the last batch that it had applied by then
	Lag     uint64    // batches since Applied; a live node reports at least four times a second
	// CertificateEnds is of the certificate that it last showed this node; zero if it has shown none.
	CertificateEnds time.Time
}

// Status returns what this node knows, without asking any other. A change of members made through another node may
// take a moment to show, unless [Replica.Barrier] is called first.
func (r *Replica) Status() Status {
	s, p := r.view.status(), r.stream.progress()
	s.ID, s.Ready, s.Applied, s.Time = r.config.ID, r.Ready(), p.index, fromMicroseconds(p.time)
	s.Election = r.timing.election()
	for i := range s.Members {
		m := &s.Members[i]
		for _, node := range p.nodes {
			if node.Node == m.ID {
				m.Applied, m.Heard = node.Applied, fromMicroseconds(node.Heard)
				m.Live = node.Live
			}
		}
		if m.ID == s.ID {
			m.Applied = s.Applied
		}
		m.CertificateEnds, _ = r.transport.contact(m.Address).certificate()
		m.Lag = s.Applied - min(m.Applied, s.Applied)
	}
	return s
}

func (s *Status) member(id NodeID) (Member, bool) {
	for _, m := range s.Members {
		if m.ID == id {
			return m, true
		}
	}
	return Member{}, false
}

func fromMicroseconds(t int64) time.Time {
	if t == 0 {
		return time.Time{}
	}
	return time.UnixMicro(t)
}

// A view is what Raft last said of the group. Dragonboat gives the voters freely, and the rest only with a quorum.
type view struct {
	mu                sync.Mutex
	leader            NodeID
	term              uint64
	lastLeader        NodeID
	lostAt            time.Time // when lastLeader was lost
	voters, nonVoters map[NodeID]string
	votersAt, allAt   uint64 // the log index of the change that each reflects
}

// found fills in what the configuration says, until Raft knows better.
func (v *view) found(c Config) {
	v.voters = maps.Clone(c.Members)
	if c.Join {
		v.nonVoters = map[NodeID]string{c.ID: c.Members[c.ID]}
		delete(v.voters, c.ID)
	}
}

func (v *view) setVoters(at uint64, voters map[NodeID]string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if at > v.votersAt {
		v.votersAt, v.voters = at, voters
	}
}

func (v *view) setAll(m *dragonboat.Membership) {
	v.setVoters(m.ConfigChangeID, m.Nodes)
	v.mu.Lock()
	defer v.mu.Unlock()
	if m.ConfigChangeID > v.allAt {
		v.allAt, v.nonVoters = m.ConfigChangeID, m.NonVotings
	}
}

func (v *view) setLeader(term uint64, leader NodeID) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.leader != raftio.NoLeader {
		v.lastLeader, v.lostAt = v.leader, time.Now()
	}
	v.leader, v.term = leader, term
}

// vacancy returns the last leader and how long ago it was lost, or zeros while there is one.
func (v *view) vacancy() (last NodeID, since time.Duration) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.leader != raftio.NoLeader {
		return 0, 0
	}
	return v.lastLeader, time.Since(v.lostAt)
}

// electorate returns the leader, and the voters in a map that nobody changes.
func (v *view) electorate() (leader NodeID, voters map[NodeID]string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.leader, v.voters
}

func (v *view) votes(id NodeID) bool {
	_, voters := v.electorate()
	return voters[id] != ""
}

func (v *view) outdated() bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.allAt < v.votersAt
}

// knowsLeader reports that the view has a leader, of that term or a later one.
func (v *view) knowsLeader(term uint64) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.term >= term && v.leader != raftio.NoLeader
}

func (v *view) status() Status {
	v.mu.Lock()
	defer v.mu.Unlock()
	all := map[NodeID]string{}
	maps.Copy(all, v.nonVoters)
	maps.Copy(all, v.voters)
	s := Status{Leader: v.leader, Term: v.term}
	for _, id := range slices.Sorted(maps.Keys(all)) {
		s.Members = append(s.Members, Member{ID: id, Address: all[id], Voter: v.voters[id] != ""})
	}
	return s
}

type leaderListener struct{ r *Replica }

func (l leaderListener) LeaderUpdated(info raftio.LeaderInfo) {
	if l.r.transport.leaderIsGone() {
		l.r.timing.leaderDied()
	}
	l.r.view.setLeader(info.Term, info.LeaderID)
	l.r.timing.see(info.Term, info.LeaderID)
	if info.LeaderID != raftio.NoLeader {
		l.r.stream.resend() // the old leader may have dropped what it was given
		l.r.config.Logger.Info("new leader", "leader", info.LeaderID, "term", info.Term)
	}
}
