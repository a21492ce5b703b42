// Package dealerfile reads what a currency dealer imports: a sheet of accounts, a sheet of groups, or the groups of a
// market file.
package dealerfile

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/session"
)

// A File is the one command that imports it.
type File struct {
	Command session.Command
	Summary []string // what is in it, for a person to check
	Notes   []string // what was not read
}

var groupHeader = regexp.MustCompile(`(?m)^\s*\[\[\s*dealing_group\s*\]\]`)

// Read tells the three kinds apart by what they hold. Only a sheet of accounts has a column for those.
func Read(name string, data []byte, dealer session.MemberID) (*File, error) {
	if text, err := textfile.Decode(data); err == nil && groupHeader.MatchString(text) || strings.EqualFold(filepath.Ext(name), ".toml") {
		return marketGroups(name, data, dealer)
	}
	f, err := accounts(name, data, dealer)
	if lacksColumns(err) {
		f, err = groups(name, data, dealer)
	}
	if lacksColumns(err) {
		return nil, fmt.Errorf("%s: no header is found: a sheet of accounts needs the column account, and one of groups needs group and instrument", name)
	}
	return f, err
}

func lacksColumns(err error) bool { return errors.As(err, new(sheet.HeaderError)) }

func marketGroups(name string, data []byte, dealer session.MemberID) (*File, error) {
	file, err := marketfile.ParsePart(name, data)
	if err != nil {
		return nil, err
	}
	command, others := &session.ImportDealingGroups{Member: dealer}, 0
	seen := map[session.DealingGroupID]bool{}
	for _, g := range file.Market.DealingGroups {
		if !strings.EqualFold(string(g.Dealer), string(dealer)) {
			others++
			continue
		}
		if err := g.Check(); err != nil {
			return nil, fmt.Errorf("%s: dealing_group %.80q: %w", name, g.ID, err)
		}
		if seen[g.ID] {
			return nil, fmt.Errorf("%s: dealing_group %.80q: id is listed twice", name, g.ID)
		}
		seen[g.ID], command.Edits = true, append(command.Edits, g.Edits()...)
	}
	if len(command.Edits) == 0 {
		return nil, fmt.Errorf("%s has no [[dealing_group]] of %s", name, dealer)
	}
	f := groupsFile(command)
	if others > 0 {
		f.Notes = []string{fmt.Sprint("groups of other dealers, which are left out: ", others)}
	}
	return f, nil
}

func groupsFile(c *session.ImportDealingGroups) *File {
	offers := map[session.DealingGroupID][]string{}
	for _, e := range c.Edits {
		offers[e.Group] = append(offers[e.Group], string(e.Instrument))
	}
	f := &File{Command: c}
	for _, id := range slices.Sorted(maps.Keys(offers)) {
		f.Summary = append(f.Summary, fmt.Sprintf("Group %s: %s", id, strings.Join(offers[id], ", ")))
	}
	return f
}
