package backup

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Summary says how far a backup goes.
type Summary struct {
	Name        string          `json:"name"`
	Edition     edition.Edition `json:"edition"`
	Time        time.Time       `json:"time"` // the exchange's, at its end
	Timezone    string          `json:"timezone"`
	Date        string          `json:"date,omitempty"`
	Phase       string          `json:"phase"`
	Days        int             `json:"settled_days"`
	LastCommand *Entry          `json:"last_command,omitempty"`
	LastTrade   *Entry          `json:"last_trade,omitempty"`
	LastPayment *Entry          `json:"last_payment,omitempty"`

	Lacks []string `json:"lacks,omitempty"` // journals that were damaged or missing
	Note  string   `json:"note,omitempty"`  // why a stopped node's log was not used to its end
}

// An Entry is something in the journal.
type Entry struct {
	Time time.Time `json:"time"`
	Text string    `json:"text"`
}

func summarize(v *venue.Venue, note string) Summary {
	s := Summary{Edition: v.Edition(), Time: time.UnixMicro(int64(v.Now())), Days: int(v.OpenDay()) - 1, Note: note}
	var market session.Market
	var date session.Date
	if v.Read(func(x *session.Exchange) { market, date, s.Phase = x.Market(), x.Date(), x.Phase().String() }) != nil {
		return Summary{}
	}
	s.Name, s.Timezone = market.Name, market.Timezone
	if date != 0 {
		s.Date = date.String()
	}
	s.read(v.FollowJournal(nil), &market)
	days, _ := v.Days() // If they cannot be read, the backup fails.
	for i := len(days) - 1; i >= 0 && (s.LastTrade == nil || s.LastPayment == nil); i-- {
		later := s
		s.read(v.JournalOf(days[i]), &market)
		s.LastCommand = cmp.Or(later.LastCommand, s.LastCommand)
		s.LastTrade, s.LastPayment = cmp.Or(later.LastTrade, s.LastTrade), cmp.Or(later.LastPayment, s.LastPayment)
	}
	for _, lost := range v.Archive().Damage().Journals {
		s.Lacks = append(s.Lacks, lost.String())
	}
	return s
}

// read goes as far as a journal can be read. What it lacks is listed apart.
func (s *Summary) read(from io.Reader, market *session.Market) {
	in, err := journal.NewReader(from)
	if err != nil {
		return
	}
	// Only the last of each kind is described, so each is kept as the journal has it until then.
	var encoder journal.Encoder
	var command, trade, payment []byte
	for r, err := in.Next(); err == nil; r, err = in.Next() {
		command = encoder.Append(command[:0], r)
		for _, event := range r.Events {
			switch event.(type) {
			case *session.Trade:
				trade = append(trade[:0], command...)
			case *session.Payment:
				payment = append(payment[:0], command...)
			}
		}
	}
	describe(command, func(r *journal.Record, at time.Time) {
		s.LastCommand = &Entry{at, fmt.Sprintf("%.200s, by %s", script.Format(r.Command), strings.TrimSpace(r.By.Role.String()+" "+r.By.Name))}
	})
	for _, record := range [][]byte{trade, payment} {
		describe(record, func(r *journal.Record, at time.Time) {
			for _, event := range r.Events {
				switch entry := (&Entry{at, script.Describe(event, market).String()}); event.(type) {
				case *session.Trade:
					s.LastTrade = entry
				case *session.Payment:
					s.LastPayment = entry
				}
			}
		})
	}
}

func describe(record []byte, with func(*journal.Record, time.Time)) {
	in, err := journal.NewReader(bytes.NewReader(append(journal.AppendHeader(nil, journal.Header{}), record...)))
	if err != nil {
		return
	}
	if r, err := in.Next(); err == nil {
		with(r, time.UnixMicro(int64(r.At)))
	}
}
