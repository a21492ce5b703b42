package exchangetest

import (
	"sync"

	"github.com/quickfixgo/quickfix"
)

// A store is quickfixgo's memory store with a lock on what has been sent. The engine reads that at a Logon and in a
// resend, unguarded, while [Trader.Send] may be adding to it.
type store struct {
	quickfix.MessageStore
	mu sync.Mutex
}

type storeFactory struct{}

func (storeFactory) Create(id quickfix.SessionID) (quickfix.MessageStore, error) {
	memory, err := quickfix.NewMemoryStoreFactory().Create(id)
	return &store{MessageStore: memory}, err
}

func (s *store) NextSenderMsgSeqNum() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.MessageStore.NextSenderMsgSeqNum()
}

func (s *store) SaveMessageAndIncrNextSenderMsgSeqNum(number int, frame []byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.MessageStore.SaveMessageAndIncrNextSenderMsgSeqNum(number, frame)
}

func (s *store) Reset() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.MessageStore.Reset()
}

// IterateMessages visits without the lock, because visit waits for a Send that is under way.
func (s *store) IterateMessages(first, last int, visit func([]byte) error) error {
	s.mu.Lock()
	frames, err := s.GetMessages(first, last)
	s.mu.Unlock()
	for i := 0; err == nil && i < len(frames); i++ {
		err = visit(frames[i])
	}
	return err
}
