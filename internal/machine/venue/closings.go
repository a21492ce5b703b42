package venue

import (
	"errors"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A closing is kept under its alert's day, so that showing that day needs no search of every later journal.
type closing struct {
	session.AlertRemarked
	at session.Time
	by journal.Author
}

func (k *closing) code(c *wire.Coder) {
	wire.String(c, &k.Alert)
	wire.String(c, &k.Remark)
	wire.Int(c, &k.at)
	wire.Enum(c, &k.by.Role, journal.Keyholder)
	wire.String(c, &k.by.Name)
}

func (v *Venue) closeAlert(by journal.Author, command *session.CloseAlert) Result {
	result := v.command(by, command)
	if result.Refusal() == nil {
		c := wire.Writer(nil)
		(&closing{session.AlertRemarked(*command), v.now, by}).code(&c)
		v.archive.PutClosing(archive.Day(surveil.DayOf(command.Alert)), v.actions+1, c.Buffer())
	}
	return result
}

// Closings returns the closings of a day's alerts, whenever they were given, oldest first.
func (v *Venue) Closings(day archive.Day, zone session.Zone) (closings []surveil.Closing, err error) {
	records, err := v.archive.Closings(day)
	for _, record := range records {
		var k closing
		c := wire.Reader(record)
		k.code(&c)
		closings, err = append(closings, surveil.ClosingOf(&k.AlertRemarked, k.at, k.by, zone)), errors.Join(err, c.Finish())
	}
	return closings, err
}
