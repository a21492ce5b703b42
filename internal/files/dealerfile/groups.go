package dealerfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/session"
)

// A sheet of groups has a row for each instrument of a group, and the keys of the line dealing-group as its columns.

var (
	groupColumn      = &sheet.Column{Headings: []string{"group", "id"}, Required: true}
	instrumentColumn = &sheet.Column{Headings: []string{"instrument", "symbol"}, Required: true}
)

// A condition is a column of a key's values.
type condition struct {
	*sheet.Column
	key     string
	ofGroup bool // so a group's rows must agree on it
}

func conditions(verb *script.Verb) (all []condition) {
	ofGroup := true
	for _, key := range verb.Keys() {
		if ofGroup = ofGroup && key.Name != "instrument"; key.Required || key.Name == "instrument" {
			continue
		}
		numeric := slices.Contains([]string{"N", "DRAMS", "PERCENT", "RATE"}, key.Hint)
		all = append(all, condition{&sheet.Column{Headings: []string{key.Name}, Numeric: numeric}, key.Name, ofGroup})
	}
	return all
}

func (c condition) read(row sheet.Row) string {
	if text := row.Text(c.Column); !c.Numeric || text == "" || strings.HasSuffix(text, "%") {
		return text
	}
	// A zero at the end of a fraction keeps a figure such as 1.125 from being read again, as one with thousands.
	figure := string(row.Figure(c.Column))
	if _, fraction, _ := strings.Cut(figure, "."); len(fraction) == 3 {
		figure += "0"
	}
	return figure
}

func groups(name string, data []byte, dealer session.MemberID) (*File, error) {
	verb := script.Find("dealing-group")
	columns, all := []*sheet.Column{groupColumn, instrumentColumn, dealerColumn}, conditions(verb)
	for _, c := range all {
		columns = append(columns, c.Column)
	}
	table, err := sheet.Read(name, data, columns...)
	if err != nil {
		return nil, err
	}
	command, said := &session.ImportDealingGroups{Member: dealer}, map[[2]string]string{}
	for _, row := range table.Rows {
		checkDealer(row, dealer)
		group, symbol := row.Text(groupColumn), strings.ToUpper(row.Text(instrumentColumn))
		given := []form.Argument{{Key: "member", Value: string(dealer)}, {Key: "id", Value: group}, {Key: "instrument", Value: symbol}}
		if said[[2]string{group, symbol}] != "" {
			row.Failf(instrumentColumn, "an earlier row has %.80q for %.80q too", symbol, group)
		}
		said[[2]string{group, symbol}] = symbol
		for _, c := range all {
			value, about := c.read(row), [2]string{group, c.key}
			if value == "" {
				continue
			}
			if earlier := said[about]; c.ofGroup && earlier != "" && !strings.EqualFold(earlier, value) {
				row.Failf(c.Column, "%.80q differs from an earlier row of the group", value)
			}
			said[about], given = value, append(given, form.Argument{Key: c.key, Value: value})
		}
		line, err := verb.Read(given)
		if err != nil {
			row.Failf(columnOf(all, err), "%v", err)
			continue
		}
		command.Edits = append(command.Edits, line.Command.(*session.SetDealingGroup).DealingGroupEdit)
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: %w", name, errNoRows)
	}
	f := groupsFile(command)
	f.Notes = table.Notes()
	return f, table.Err()
}

func columnOf(all []condition, err error) *sheet.Column {
	if e, ok := errors.AsType[*form.KeyError](err); ok {
		if at := slices.IndexFunc(all, func(c condition) bool { return c.key == e.Key }); at >= 0 {
			return all[at].Column
		}
	}
	return groupColumn
}
