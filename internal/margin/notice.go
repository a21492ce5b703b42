package margin

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// A DatedNotice is a [Notice] as it is kept for good: with its time and its trading day.
type DatedNotice struct {
	At   calendar.Time
	Date money.Date
	Alert
}

// Code writes or reads the notice.
func (n *DatedNotice) Code(c *wire.Coder) {
	wire.Int(c, &n.At)
	wire.Int(c, &n.Date)
	wire.Framed(c, &n.Alert)
}
