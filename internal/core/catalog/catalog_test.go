package catalog

import (
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
)

type (
	first  struct{}
	second struct{}
)

func TestADeclarationThatClashesOrLacksSomethingPanics(t *testing.T) {
	for want, entry := range map[string]Entry{
		"(7, other) clashes with *catalog.first (7, first)": {Number: 7, Name: "other", Since: edition.First},
		"(8, first) clashes":  {Number: 8, Name: "first", Since: edition.First},
		"needs a number":      {Name: "other", Since: edition.First},
		"and a first edition": {Number: 8, Name: "other"},
	} {
		t.Run(want, func(t *testing.T) {
			var l List[*Event]
			l.Add(new(first), &Event{Entry: Entry{Number: 7, Name: "first", Since: edition.First}})
			defer func() { assert.Fails(t, fmt.Errorf("%v", recover()), want) }()
			l.Add(new(second), &Event{Entry: entry})
		})
	}
}

func TestByDefaultNobodyGivesOrSeesAndNoReaderPassesOver(t *testing.T) {
	owner := func(any) string { return "ALPHA" }
	t.Cleanup(func() { Events = List[*Event]{} })
	command := &Command{Owner: owner}
	event := Events.Add(new(first), &Event{Entry: Entry{Number: 1, Name: "first", Since: edition.First}, Owner: owner})
	for _, role := range []Roles{0, Operator, Auditor, Members, Trader, Exchange, Holder} {
		actor := Actor{Role: role, Member: "ALPHA"}
		assert.Equal(t, fmt.Sprint("allowed to ", role), command.Allows(actor, nil) || event.ShowsGiver(actor, nil), false)
	}
	assert.Fails(t, HandlersOf[int](Reports).Handle(0, new(first)), `the event "first"`)
	event.IgnoredBy = Reports
	assert.OK(t, HandlersOf[int](Reports).Handle(0, new(first)))
	assert.Fails(t, HandlersOf[int](SecondCheck).Handle(0, new(first)), `the event "first"`)
}
