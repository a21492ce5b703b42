package admin

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/margin"
)

// A Notice told a client that its PRR1 had fallen below zero.
type Notice struct {
	Number margin.NoticeNumber `json:"number"`
	Time   time.Time           `json:"time"`
	Owner  margin.ClientID     `json:"owner"`
	Risk
}

func noticeOf(n *margin.DatedNotice) Notice {
	return Notice{n.Number, timeOf(n.At), n.Client, riskOf(&n.Risk)}
}

const mostNotices = 1_000_000

// chosenNotices returns each chosen broker's notices from a number on, oldest first.
func (c *call) chosenNotices(limit int) (all []margin.DatedNotice, err error) {
	chosen, err := c.chosen()
	from, errFrom := c.number("from", 1)
	limit, errLimit := c.number("limit", limit)
	if err = cmp.Or(err, errFrom, errLimit); err != nil {
		return nil, err
	}
	for _, m := range chosen {
		notices, err := c.Venue.Notices(m.ID, margin.NoticeNumber(from), min(limit, mostNotices))
		if err != nil {
			return nil, err
		}
		all = append(all, notices...)
	}
	return all, nil
}

// latestNotices returns the last few of the chosen brokers' notices together, oldest first.
func (c *call) latestNotices() (all []margin.DatedNotice, err error) {
	chosen, err := c.chosen()
	latest, errLatest := c.number("latest", 0)
	if err = cmp.Or(err, errLatest); err != nil {
		return nil, err
	}
	for _, m := range chosen {
		notices, err := c.Venue.LatestNotices(m.ID, min(latest, mostNotices))
		if err != nil {
			return nil, err
		}
		all = append(all, notices...)
	}
	slices.SortStableFunc(all, func(a, b margin.DatedNotice) int { return cmp.Compare(a.At, b.At) })
	return all[max(len(all)-latest, 0):], nil
}

func (c *call) notices() (any, error) {
	choose := func() ([]margin.DatedNotice, error) { return c.chosenNotices(1000) }
	if c.r.URL.Query().Has("latest") {
		choose = c.latestNotices
	}
	notices, err := choose()
	answer := []Notice{}
	for i := range notices {
		answer = append(answer, noticeOf(&notices[i]))
	}
	return answer, err
}
