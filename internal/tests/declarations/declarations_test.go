package declarations

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/reports/audit/recheck"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// filled returns v, a pointer to a struct, with every field set. Enumerations get the value 1.
func filled[T any](v T) T {
	var fill func(reflect.Value)
	n := int64(0)
	fill = func(v reflect.Value) {
		n++
		switch kind := v.Kind(); {
		case v.Type() == reflect.TypeFor[session.Edition]():
			v.SetInt(int64(edition.Newest))
		case kind == reflect.String:
			v.SetString(fmt.Sprint(n))
		case kind == reflect.Bool:
			v.SetBool(true)
		case kind == reflect.Uint8:
			v.SetUint(1)
		case v.CanInt():
			v.SetInt(n)
		case v.CanUint():
			v.SetUint(uint64(n))
		case kind == reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
			fill(v.Elem())
		case kind == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			fill(v.Index(0))
		case kind == reflect.Array:
			fill(v.Index(0))
		default:
			for i := range v.NumField() {
				fill(v.Field(i))
			}
		}
	}
	fill(reflect.ValueOf(v).Elem())
	return v
}

func TestEveryCommand(t *testing.T) {
	verbs := map[string]bool{}
	for _, d := range catalog.Commands.All() {
		t.Run(d.Name, func(t *testing.T) {
			c := filled(d.New().(session.Command))
			read, rest, err := new(session.Codec).Command(new(session.Codec).AppendCommand(nil, c))
			if err != nil || len(rest) > 0 || !reflect.DeepEqual(read, c) {
				t.Errorf("%+v was read back as %+v (%v): its code leaves a field out", c, read, err)
			}
			if d.GivenBy == 0 {
				t.Error("nobody may give it")
			}
			if d.GivenBy&(catalog.Owner|catalog.Trader) != 0 && d.Owner(c) == "" {
				t.Error("a member may give it, and it has no owner method to say which")
			}
			word, _, _ := strings.Cut(script.Format(c), " ")
			if v := script.Find(word); word == "" || v != nil && v.Command != d {
				t.Errorf("its line starts with %q: give it a verb or a summary of its own", word)
			}
			if len(d.Verbs) > 0 {
				assert.Equal(t, "the fields that its line leaves out", fieldsLeftOut(d), leftOut[d.Name])
			}
			for _, v := range d.Verbs {
				checkVerb(t, d, v, verbs[v.Name])
				verbs[v.Name] = true
			}
		})
	}
}

// leftOut lists the fields that no line can give. The signed list of actions lacks them, so the list must not grow
// without thought.
var leftOut = map[string]string{
	"order": "ForClient Unsupported", "cancel": "RequestID", "amend": "RequestID Unsupported MayEnd",
	"cancel-all": "OneSide Side Disconnected", "open": "OnSchedule", "add-instrument": "NextDay",
	// These are refused. An entry's Price and Currency are in the lines of the kinds that take them.
	"admit": "Clearing Removed Retired", "change-member": "Clearing", "reduce-claim": "Reason",
	"collateral": "Size", "client-entry": "Price Currency",
	"account-adjust": "Deal Amount", // likewise
}

// fieldsLeftOut names each field of a command that can be emptied without changing its line.
func fieldsLeftOut(d *catalog.Command) string {
	var names []string
	whole := d.Line(filled(d.New()))
	var try func(reflect.Type, []int)
	try = func(of reflect.Type, path []int) {
		for i := range of.NumField() {
			field, index := of.Field(i), append(slices.Clone(path), i)
			if field.Type.Kind() == reflect.Struct {
				try(field.Type, index)
				continue
			}
			c := filled(d.New())
			reflect.ValueOf(c).Elem().FieldByIndex(index).SetZero()
			if d.Line(c) == whole {
				names = append(names, field.Name)
			}
		}
	}
	try(reflect.TypeOf(d.New()).Elem(), nil)
	return strings.Join(names, " ")
}

func checkVerb(t *testing.T, d *catalog.Command, v *catalog.Verb, taken bool) {
	t.Helper()
	if word, _, _ := strings.Cut(d.Line(v.New()), " "); word != v.Name || taken || script.Find(v.Name).Command != d {
		t.Errorf("the verb %s is written as %s, or is another command's too", v.Name, word)
	}
	if v.Does == "" {
		t.Errorf("the verb %s does not say what it does", v.Name)
	}
	for path, examples := range v.CLI {
		if len(examples) == 0 || !strings.Contains(path, " ") && v.Section == "" {
			t.Errorf("luma %s lacks an example, or a section of the help", path)
		}
	}
	if b := v.Console; b != (catalog.Button{}) && (b.Page == "" || b.Card == "" || b.Label == "") {
		t.Errorf("the verb %s lacks its page, its card or its label", v.Name)
	}
}

func TestEveryEvent(t *testing.T) {
	for _, d := range catalog.Events.All() {
		t.Run(d.Name, func(t *testing.T) {
			e := filled(d.New().(session.Event))
			read, err := new(session.Codec).Events(new(session.Codec).AppendEvents(nil, []session.Event{e}))
			if err != nil || len(read) != 1 || !reflect.DeepEqual(read[0], e) || !reflect.DeepEqual(session.Clone(e), e) {
				t.Errorf("%+v was read back as %+v (%v): its code leaves a field out", e, read, err)
			}
			if described := script.Describe(e, new(session.Market)); described.Name == "" || len(described.Fields) == 0 {
				t.Errorf("it is described as %q", described)
			}
			if d.SeenBy&catalog.Owner != 0 && d.Owner(e) == "" {
				t.Error("a member may see it, and it has no owner method to say which")
			}
			if report.Handlers.Handles(d) == (d.IgnoredBy&catalog.Reports != 0) {
				t.Error("the reports must either handle it, or be named in IgnoredBy")
			}
			if recheck.Handlers.Handles(d) == (d.IgnoredBy&catalog.SecondCheck != 0) {
				t.Error("the audit's second check must either handle it, or be named in IgnoredBy")
			}
		})
	}
}

// What a member's login may do and see is written out here, apart from the declarations.
func TestAMemberIsConfinedToItsOwn(t *testing.T) {
	const (
		gives = "cancel cancel-all client client-entry collateral import-clients client-rates risk close-out future future-clear client-days broker-terms" +
			" dealing-group import-dealing-groups dealing-group-remove account import-accounts account-deposit account-show" +
			" deal deal-levels deal-cancel deal-quote account-adjust"
		// The public market, and the answers to its own commands.
		seesOfOthers = "rejected phase vwap instrument addressed note schedule upgraded redated reopened restored paused clock"
	)
	var own, others, seen []string
	stranger := catalog.Actor{Role: catalog.Members, Member: "STRANGER"}
	for _, d := range catalog.Commands.All() {
		c := filled(d.New())
		if d.Allows(catalog.Actor{Role: catalog.Members, Member: d.Owner(c)}, c) {
			own = append(own, d.Name)
		}
		for _, a := range []catalog.Actor{stranger, {Role: catalog.Trader, Member: "STRANGER"}, {Role: catalog.Auditor}, {}} {
			if d.Allows(a, c) {
				others = append(others, d.Name)
			}
		}
	}
	for _, d := range catalog.Events.All() {
		if d.ShowsGiver(stranger, filled(d.New())) {
			seen = append(seen, d.Name)
		}
	}
	assert.Equal(t, "what a member gives", strings.Join(own, " "), gives)
	assert.Equal(t, "what other members, auditors and strangers give", strings.Join(others, " "), "close-alert") // an auditor
	assert.Equal(t, "what a member sees that is not its own", strings.Join(seen, " "), seesOfOthers)
}

func TestAnAccountsLoginIsConfinedToItsOwnRequests(t *testing.T) {
	var own, others []string
	for _, d := range catalog.Commands.All() {
		c := filled(d.New())
		holder := catalog.Actor{Role: catalog.Holder, Member: d.Owner(c), Account: d.Account(c)}
		if d.Allows(holder, c) {
			own = append(own, d.Name)
		}
		neighbour, namesake := holder, holder
		if neighbour.Account, namesake.Member = "NEIGHBOUR", "STRANGER"; d.Allows(neighbour, c) || d.Allows(namesake, c) {
			others = append(others, d.Name)
		}
	}
	assert.Equal(t, "what it gives", strings.Join(own, " "), "deal deal-levels deal-cancel deal-quote")
	assert.Equal(t, "what the login of another account gives", strings.Join(others, " "), "")
}
