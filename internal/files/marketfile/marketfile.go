// Package marketfile reads the market file: TOML that describes instruments, members, the schedule, market-maker
// programmes, client margin, dealing groups and the thresholds of surveillance.
package marketfile

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"
	_ "time/tzdata" // A host need not have a time-zone database.

	"github.com/pelletier/go-toml/v2"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// Limit bounds a market file.
const Limit textfile.Limit = 4

// A File is a market with its traders' access, which has no passwords yet.
type File struct {
	CompID string
	Market session.Market
	Access []link.Access
}

type document struct {
	Name          text
	Timezone      text
	CompID        text `toml:"comp_id"`
	MaxOpenOrders text `toml:"max_open_orders"`
	Exchange      exchange
	Schedule      *schedule
	Instrument    []instrument
	Member        []member
	Programme     []programme
	Margin        *marginRules
	Surveillance  surveillance
	DealingGroup  []dealingGroup `toml:"dealing_group"`
}

// Load reads and checks a market file.
func Load(path string) (*File, error) {
	data, err := textfile.Load(path, Limit)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is Load for a file that has been read.
func Parse(name string, data []byte) (*File, error) {
	f, err := ParsePart(name, data)
	if err != nil {
		return nil, err
	}
	if err := f.Market.Check(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

// ParsePart reads a file that need not describe a whole market, such as one with a programme alone.
func ParsePart(name string, data []byte) (*File, error) {
	source, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	source = strings.ReplaceAll(source, "\u00a0", " ") // as text pasted from a document has
	if err := checkBounds(name, []byte(source)); err != nil {
		return nil, err
	}
	var d document
	if err := toml.NewDecoder(strings.NewReader(source)).DisallowUnknownFields().Decode(&d); err != nil {
		return nil, explain(name, err)
	}
	trim(reflect.ValueOf(&d))
	// The first pass learns how the file writes its numbers.
	r := &reader{style: textfile.Style{PointByDefault: true}}
	d.read(r)
	r.err = nil
	if f := d.read(r); r.err == nil {
		return f, nil
	}
	return nil, fmt.Errorf("%s: %w", name, r.err)
}

func explain(name string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: unknown key %q", name, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := syntax.Position()
		return fmt.Errorf("%s:%d:%d: %s", name, line, column, strings.TrimPrefix(syntax.Error(), "toml: "))
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (d *document) read(r *reader) *File {
	r.within = ""
	f := &File{CompID: cmp.Or(string(d.CompID), "LUMA"), Market: session.Market{
		Name:          cmp.Or(string(d.Name), "Foreign-exchange market"),
		Timezone:      cmp.Or(string(d.Timezone), "Asia/Yerevan"),
		MaxOpenOrders: r.count("max_open_orders", cmp.Or(d.MaxOpenOrders, "1000000")),
	}}
	m := &f.Market
	if !session.PlainID(f.CompID) {
		r.fail("comp_id", errors.New("it may hold only Latin letters, digits, dots, hyphens and underscores"))
	}
	m.Zone = convert(r, "timezone", text(m.Timezone), zone)
	r.within = "exchange"
	m.Bank = d.Exchange.details(r)
	m.Bank.Clearing = r.routes("clearing", d.Exchange.Clearing)
	for _, i := range d.Instrument {
		m.Instruments = append(m.Instruments, i.read(r))
	}
	for _, listed := range d.Member {
		member, access := listed.read(r)
		m.Members, f.Access = append(m.Members, member), append(f.Access, access...)
	}
	for _, p := range d.Programme {
		m.Programmes = append(m.Programmes, p.read(r))
	}
	for _, g := range d.DealingGroup {
		m.DealingGroups = append(m.DealingGroups, g.read(r))
	}
	m.Schedule, m.Margin = d.Schedule.read(r), d.Margin.read(r)
	m.Surveillance = d.Surveillance.read(r)
	return f
}

func zone(name string) (session.Zone, error) {
	loc, err := time.LoadLocation(name)
	if err != nil || loc == time.Local {
		return nil, fmt.Errorf("%q is not a time zone such as Asia/Yerevan", name)
	}
	return session.ZoneOf(loc), nil
}
