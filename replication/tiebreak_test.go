package replication

import (
	"testing"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestOnlyOneOfTwoCrossingPreVotesIsGranted(t *testing.T) {
	t.Parallel()
	const peer, granted, askedAgain = 2, raftpb.RequestPreVoteResp, raftpb.RequestPreVote
	for name, c := range map[string]struct {
		self                    NodeID
		term, logTerm, logIndex uint64 // of the peer's request
		after                   time.Duration
		want                    raftpb.MessageType
	}{
		"the lower id":       {1, 5, 4, 70, 0, askedAgain},
		"the higher id":      {3, 5, 4, 70, 0, granted},
		"a longer log":       {1, 5, 4, 71, 0, granted},
		"a later log":        {1, 5, 5, 70, 0, granted},
		"a later term":       {1, 6, 4, 70, 0, granted},
		"after its own turn": {1, 5, 4, 70, crossingTime, granted},
	} {
		t.Run(name, func(t *testing.T) {
			var b tiebreak
			now := time.Now()
			b.settle([]raftpb.Message{{Type: raftpb.RequestPreVote, From: c.self, To: peer, Term: 5, LogTerm: 4, LogIndex: 70}}, now)
			b.hear([]raftpb.Message{{Type: raftpb.RequestPreVote, From: peer, To: c.self, Term: c.term, LogTerm: c.logTerm, LogIndex: c.logIndex}})
			sent := b.settle([]raftpb.Message{{Type: granted, From: c.self, To: peer, Term: c.term}}, now.Add(c.after))
			assert.Equal(t, "the answer", sent[0].Type, c.want)
		})
	}
}
