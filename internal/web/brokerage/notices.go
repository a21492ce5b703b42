package brokerage

import (
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/session"
)

// noticesAtOnce is how many notices are read from the archive in one go.
const noticesAtOnce = 4096

// Notices has the notices of the brokers who were asked about, oldest first. It is safe for concurrent use.
type Notices[R any] struct {
	venue *venue.Venue
	rowOf func(*margin.DatedNotice) R

	mu      sync.Mutex
	brokers map[session.MemberID]*noticeList[R]
}

type noticeList[R any] struct {
	rows   []R
	next   margin.NoticeNumber
	places map[session.PortfolioID][]int
}

// NewNotices returns lists that keep what rowOf makes of each notice.
func NewNotices[R any](v *venue.Venue, rowOf func(*margin.DatedNotice) R) *Notices[R] {
	return &Notices[R]{venue: v, rowOf: rowOf, brokers: map[session.MemberID]*noticeList[R]{}}
}

// Of returns the notices of a broker's portfolio, or of all its portfolios for "". The caller must not change them.
func (n *Notices[R]) Of(member session.MemberID, portfolio session.PortfolioID) (rows []R, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	list, err := n.readOn(member)
	if err != nil {
		return nil, err
	}
	if portfolio == "" {
		return slices.Clip(list.rows), nil
	}
	for _, place := range list.places[portfolio] {
		rows = append(rows, list.rows[place])
	}
	return rows, nil
}

func (n *Notices[R]) readOn(member session.MemberID) (*noticeList[R], error) {
	list := n.brokers[member]
	if list == nil {
		list = &noticeList[R]{next: 1, places: map[session.PortfolioID][]int{}}
		n.brokers[member] = list
	}
	for {
		more, err := n.venue.Notices(member, list.next, noticesAtOnce)
		if err != nil {
			return nil, err
		}
		for i := range more {
			notice := &more[i]
			list.places[notice.Portfolio] = append(list.places[notice.Portfolio], len(list.rows))
			list.rows, list.next = append(list.rows, n.rowOf(notice)), notice.Number+1
		}
		if len(more) < noticesAtOnce {
			return list, nil
		}
	}
}
