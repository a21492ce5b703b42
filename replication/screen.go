package replication

import (
	"errors"
	"slices"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"
)

// This file says which messages a node drops, which Raft always allows. Most are dropped so that an entry from before
// an outage does not enter the log after it under its old stamp. Its sender proposes it again, with a new one.

const (
	outage = 3 * time.Second
	// headStart is what the others need to reconnect, besides three election times to elect one of them.
	headStart = 300 * time.Millisecond
)

var errLate = errors.New("messages came after a long silence, and may be old")

func asksForVote(m raftpb.Message) bool {
	return m.Type == raftpb.RequestVote || m.Type == raftpb.RequestPreVote
}

// screen returns the messages that Raft may see, or errLate. Votes are never late: the links between followers are
// silent until an election.
func (t *transport) screen(messages []raftpb.Message, late bool) ([]raftpb.Message, error) {
	if late && slices.ContainsFunc(messages, func(m raftpb.Message) bool {
		return !asksForVote(m) && m.Type != raftpb.RequestVoteResp && m.Type != raftpb.RequestPreVoteResp
	}) {
		return nil, errLate
	}
	return slices.DeleteFunc(messages, func(m raftpb.Message) bool {
		return m.Type == raftpb.Propose && t.leadsNoQuorum() ||
			m.Type == raftpb.RateLimit && !t.r.view.votes(m.From) // a non-voter's backlog must not slow commits
	}), nil
}

// leadsNoQuorum reports that this node leads, and has links to too few voters to commit.
func (t *transport) leadsNoQuorum() bool {
	leader, voters := t.r.view.electorate()
	if leader != t.r.config.ID {
		return false
	}
	reached := 0
	for id, address := range voters {
		if id == leader || t.contact(address).linked() {
			reached++
		}
	}
	return reached <= len(voters)/2
}

// leaderIsGone reports that another node leads, and that no link to it is open. A slow leader keeps its links.
func (t *transport) leaderIsGone() bool {
	leader, voters := t.r.view.electorate()
	return leader != t.r.config.ID && voters[leader] != "" && !t.contact(voters[leader]).linked()
}

// standsBack reports that this node led until an outage that has just ended. If the others are a quorum, they should
// elect one of them, whose log overwrites what this one could not commit.
func (t *transport) standsBack() bool {
	if last, since := t.r.view.vacancy(); last != t.r.config.ID || since <= outage {
		return false
	}
	_, voters := t.r.view.electorate()
	for _, address := range voters {
		if !t.contact(address).settled(headStart + 3*t.r.timing.election()) {
			return true
		}
	}
	return false
}
