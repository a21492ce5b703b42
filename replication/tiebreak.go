package replication

import (
	"slices"
	"sync"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"
)

// crossingTime is how long a request for a pre-vote holds up a rival's. It is under the least election time, so that a
// node which cannot win does not block one that can.
const crossingTime = 20 * time.Millisecond

// A tiebreak keeps this node and one peer from granting each other's pre-vote. Both would then stand, split the vote,
// and wait another election time. Where their requests cross and their logs are equal, the node with the lower id
// repeats its request instead of answering. Raft allows that, as it does any lost or doubled message.
type tiebreak struct {
	mu          sync.Mutex
	own, theirs raftpb.Message // the last requests for a pre-vote
	askedAt     time.Time
}

func isPreVote(m raftpb.Message) bool {
	return m.Type == raftpb.RequestPreVote || m.Type == raftpb.RequestPreVoteResp
}

func (b *tiebreak) hear(messages []raftpb.Message) {
	if i := slices.IndexFunc(messages, func(m raftpb.Message) bool { return m.Type == raftpb.RequestPreVote }); i >= 0 {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.theirs = messages[i]
	}
}

// settle returns the messages to send in place of these.
func (b *tiebreak) settle(messages []raftpb.Message, now time.Time) []raftpb.Message {
	b.mu.Lock()
	defer b.mu.Unlock()
	messages = slices.Clone(messages)
	for i, m := range messages {
		switch {
		case m.Type == raftpb.RequestPreVote:
			b.own, b.askedAt = m, now
		case m.Type == raftpb.RequestPreVoteResp && !m.Reject && m.From < m.To && b.tied(now):
			messages[i] = b.own
		}
	}
	return messages
}

func (b *tiebreak) tied(now time.Time) bool {
	return now.Sub(b.askedAt) < crossingTime &&
		b.own.Term == b.theirs.Term && b.own.LogTerm == b.theirs.LogTerm && b.own.LogIndex == b.theirs.LogIndex
}
