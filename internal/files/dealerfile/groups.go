package dealerfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A sheet of groups has a row for each instrument of a group, and the keys of the line dealing-group as its columns.

var (
	groupVerb        = script.Find("dealing-group")
	groupColumn      = &sheet.Column{Headings: []string{"group", "id"}, Required: true}
	instrumentColumn = &sheet.Column{Headings: []string{"instrument", "symbol"}, Required: true, OfItem: true}
	noteColumn       = &sheet.Column{Headings: []string{"note", "notes", "comment", "comments", "remark", "remarks"}}
)

// A condition is a column of a key's values.
type condition struct {
	*sheet.Column
	key     form.Key
	ofGroup bool // so a group's rows must agree on it
}

var conditions = func() (all []condition) {
	ofGroup := true
	for _, key := range groupVerb.Keys() {
		if key.Name == "instrument" {
			ofGroup = false
		} else if !key.Required {
			numeric := slices.Contains([]string{"N", "DRAMS", "PERCENT", "RATE"}, key.Hint)
			all = append(all, condition{&sheet.Column{Headings: []string{key.Name}, Numeric: numeric}, key, ofGroup})
		}
	}
	return all
}()

func columnOf(key string) *sheet.Column {
	if at := slices.IndexFunc(conditions, func(c condition) bool { return c.key.Name == key }); at >= 0 {
		return conditions[at].Column
	}
	return groupColumn
}

// read returns a cell as a script would have it.
func (c condition) read(row sheet.Row) string {
	var figure money.Figure
	switch {
	case !c.Numeric || row.Empty(c.Column):
		return row.Text(c.Column)
	case c.key.Name == "max-leverage":
		return fmt.Sprint(leverage(row, c.Column))
	case c.key.Hint == "N" || c.key.Name == "initial-margin":
		figure = large(row, c.Column)
	case c.key.Hint == "PERCENT" || c.key.Hint == "RATE" && strings.EqualFold(row.Text(columnOf("swap")), dealing.InPercent.String()):
		figure = row.Percent(c.Column)
	default:
		figure = row.Figure(c.Column)
	}
	if decimals(figure) == 3 {
		figure += "0" // or 1.125 could be read again, as a figure with thousands
	}
	return string(figure)
}

func groups(name string, data []byte, dealer session.MemberID) (*File, error) {
	columns := []*sheet.Column{groupColumn, instrumentColumn, dealerColumn, noteColumn}
	for _, c := range conditions {
		columns = append(columns, c.Column)
	}
	table, err := sheet.Read(name, data, columns...)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: %w", name, errNoRows)
	}
	// If a misspelt heading were passed over, a default would take its place.
	if unread := table.Unread(); unread != nil {
		return nil, fmt.Errorf("%s: column %s is no condition of a group: head it as a flag of `luma dealing group`, or as note", name, unread[0])
	}
	command, first := &session.ImportDealingGroups{Member: dealer}, firstRows{}
	for _, row := range table.Rows {
		checkDealer(row, dealer)
		first.check(row)
		command.Edits = append(command.Edits, editOf(row, dealer))
	}
	if err := table.Err(); err != nil {
		return nil, err
	}
	f := groupsFile(command)
	f.Notes = table.Notes()
	return f, nil
}

func symbolOf(row sheet.Row) string { return strings.ToUpper(row.Text(instrumentColumn)) }

func editOf(row sheet.Row, dealer session.MemberID) session.DealingGroupEdit {
	given := []form.Argument{
		{Key: "member", Value: string(dealer)}, {Key: "id", Value: row.Text(groupColumn)}, {Key: "instrument", Value: symbolOf(row)},
	}
	for _, c := range conditions {
		if value := c.read(row); value != "" {
			given = append(given, form.Argument{Key: c.key.Name, Value: value})
		}
	}
	line, err := groupVerb.Read(given)
	if err == nil {
		return line.Command.(*session.SetDealingGroup).DealingGroupEdit
	}
	column := groupColumn
	if e, ok := errors.AsType[*form.KeyError](err); ok {
		column = columnOf(e.Key)
	}
	row.Failf(column, "%v", err)
	return session.DealingGroupEdit{}
}

// firstRows has the row in which a group first names an instrument, or gives one of its own conditions.
type firstRows map[subject]sheet.Row

type subject struct{ group, instrument, key string }

// check refuses a row that contradicts an earlier one.
func (first firstRows) check(row sheet.Row) {
	offer := subject{group: row.Text(groupColumn), instrument: symbolOf(row)}
	if earlier, twice := first[offer]; twice {
		row.Failf(instrumentColumn, "row %d has %.80q for %.80q too", earlier.Number, offer.instrument, offer.group)
	}
	first[offer] = row
	for _, c := range conditions {
		if !c.ofGroup || row.Empty(c.Column) {
			continue
		}
		about := subject{group: offer.group, key: c.key.Name}
		if earlier, given := first[about]; !given {
			first[about] = row
		} else if !strings.EqualFold(c.read(earlier), c.read(row)) {
			row.Failf(c.Column, "%.80q differs from row %d, which is of the same group", row.Text(c.Column), earlier.Number)
		}
	}
}
