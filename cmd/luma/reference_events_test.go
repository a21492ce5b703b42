package main

import (
	"fmt"
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/scripttest"
	"github.com/luma-fx/luma/internal/web/openapi"
	"github.com/luma-fx/luma/session"
)

// An event leaves out each field that is empty, so a sample of it cannot tell which fields a real one has. These two
// tables say, by the events' names, which are there only sometimes and which never. The scenarios check them.
var (
	fieldsSometimes = map[string]string{
		"accepted amended":   "trader stop visible tif to account",
		"activated repriced": "trader visible tif to account",
		"account-deposit":    "reason",
		"account-set":        "leverage leverage_from_next_day",
		"approval":           "why",
		"cancelled":          "text",
		"client":             "sets close_out_target",
		"client-entry":       "price currency reference",
		"close-out":          "deadline obstacle",
		"deal":               "id cover reason",
		"deal-cancelled":     "text",
		"deal-levels":        "sl tp",
		"deal-triggered":     "sl tp expires",
		"deposit-reversed":   "reference settled",
		"deposited":          "reference",
		"instrument":         "reference_price",
		"invoice":            "rebate_cut",
		"paused":             "until",
		"presence":           "volatile group",
		"swap":               "reason",
		"trade busted":       "addressed",

		"dealing-group instrument-changed":                     "from",
		"payment payment-confirmed payment-failed":             "replaces note",
		"deal-placed deal-changed deal-reduced deal-cancelled": "price stop sl tp expires",
	}
	fieldsNever = map[string]string{
		"claim-repaid compensation": "reason",
		"deal-triggered":            "stop",
		"deal-annulment":            "price",
		"deal-placed deal-changed deal-triggered deal-reduced": "reason text",
		"margin-call margin-call-over no-cover-over":           "position cause obstacle",
		"margin-set schedule-set thresholds-set":               "id",
	}
)

func listsField(table map[string]string, event, field string) bool {
	for events, fields := range table {
		if slices.Contains(strings.Fields(events), event) && slices.Contains(strings.Fields(fields), field) {
			return true
		}
	}
	return false
}

// A namedEvent is an event under one of the names by which users see it.
type namedEvent struct {
	declared *catalog.Event // nil for an invoice
	says     string
	sample   script.Event // with every field that it can have
}

func writeEvents(t *testing.T, p *referencePage) {
	p.text("# Events")
	p.text("An event says what came of a command, and this page lists each by its name.",
		"A field in brackets is there only when it applies. In JSON the name is in `event`, prices and amounts are decimal strings,",
		"and quantities are numbers.")
	p.list("`luma run` prints every event of [a script](scripts.md). With `--json` it prints only the fields in **bold**, and the "+
		"number of the `line`. It leaves out an event that has none in bold, unless `--verbose` is given.",
		"On a live exchange, the answer to a command has only the events that its login may see. Operators and auditors see all, "+
			"and a member's login sees those that say so below. "+
			"A trader's login and a dealing account's login get the events of their own requests, without the other side of a trade.",
		"An event is in every [edition](../operate/upgrade.md), unless it names the first that has it.")

	events := namedEvents(t)
	checkAgainstScenarios(t, events)
	for _, name := range slices.Sorted(maps.Keys(events)) {
		e := events[name]
		p.block("### %s", name)
		sentences := []string{e.says}
		if d := e.declared; d != nil {
			if others := rolesInWords(d.SeenBy&^catalog.Overseers, "and"); others != "" {
				sentences = append(sentences, asSentence(others+" may see it"))
			}
			if d.Since > edition.First {
				sentences = append(sentences, fmt.Sprintf("It needs edition %d.", d.Since))
			}
		}
		p.text(sentences...)
		p.text(fieldsInWords(e.sample))
	}
}

func fieldsInWords(sample script.Event) string {
	sample.Fields = slices.Clone(sample.Fields)
	for i := range sample.Fields {
		sample.Fields[i].Value = "1" // An obligation of zero would be left out.
	}
	brief, essential := sample.Brief()
	var words []string
	for _, f := range sample.Fields {
		bold := label(essential && brief.Get(f.Key) != "", "**")
		word := bold + "`" + f.Key + "`" + bold
		if listsField(fieldsSometimes, sample.Name, f.Key) {
			word = "[" + word + "]"
		}
		words = append(words, word)
	}
	if words == nil {
		return "It has no fields."
	}
	return "Fields: " + strings.Join(words, ", ")
}

// namedEvents takes what an event says from the comment on its type, which is therefore written for users.
// A type that has several names has a list in its comment, with an item that starts with each name.
func namedEvents(t *testing.T) map[string]namedEvent {
	sums := script.DescribeInvoice(new(invoice.Invoice))
	sums.Fields = slices.Concat([]form.Field{form.Text("member", "any")}, sums.Fields, []form.Field{form.Text("rebate_cut", "any")})
	events := map[string]namedEvent{"invoice": {sample: sums, says: "It answers the line [`invoice`](script-lines.md#invoice), once " +
		"for each member. `rebate` is what the cap on rebates leaves, and `rebate_cut` is what the cap took off."}}

	types := sessionTypes(t)
	for _, d := range catalog.Events.All() {
		goName, samples := goNameOf(&d.Entry), openapi.Samples(d)
		if _, ok := d.New().(*session.MarketChanged); ok {
			samples = marketChanges(types["Change"])
		}
		items := strings.Split(strings.Join(strings.Fields(types[goName].Doc), " "), " - ")
		for _, sample := range samples {
			sample.Fields = slices.DeleteFunc(sample.Fields, func(f form.Field) bool { return listsField(fieldsNever, sample.Name, f.Key) })
			subject := sample.Name + " "
			if len(items) == 1 {
				subject = goName + " "
			}
			i := slices.IndexFunc(items, func(item string) bool { return strings.HasPrefix(item, subject) })
			if i < 0 {
				t.Fatalf("the comment on session.%s needs a sentence that starts with %q", goName, subject)
			}
			if len(sample.Fields) >= len(events[sample.Name].sample.Fields) {
				events[sample.Name] = namedEvent{d, "It " + markUp(t, strings.TrimPrefix(items[i], subject)), script.Event(sample)}
			}
		}
	}
	return events
}

func goNameOf(e *catalog.Entry) string { return reflect.TypeOf(e.New()).Elem().Name() }

func sessionTypes(t *testing.T) map[string]*doc.Type {
	paths, _ := filepath.Glob("../../session/*.go")
	positions := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
		assert.OK(t, err)
		files = append(files, file)
	}
	pkg, err := doc.NewFromFiles(positions, files, "session")
	assert.OK(t, err)
	types := map[string]*doc.Type{}
	for _, one := range pkg.Types {
		types[one.Name] = one
	}
	return types
}

// marketChanges returns a sample for each constant of the type session.Change, which is where these names come from.
func marketChanges(change *doc.Type) (samples []form.Description) {
	market := session.Market{Instruments: []session.Instrument{{Symbol: "any", NextDay: new(session.Parameters)}}}
	for _, group := range change.Consts {
		for _, spec := range group.Decl.Specs {
			name, _ := strconv.Unquote(spec.(*ast.ValueSpec).Values[0].(*ast.BasicLit).Value)
			e := &session.MarketChanged{Change: session.Change(name), Subject: "any", Market: market}
			samples = append(samples, form.Description(script.Describe(e, &market)))
		}
	}
	return samples
}

var quotedOrLinked = regexp.MustCompile(`"[^"]+"|\[\w+\]`)

// markUp turns a comment's quoted words into code, and its links to events and commands into links of the manual.
func markUp(t *testing.T, comment string) string {
	return quotedOrLinked.ReplaceAllStringFunc(comment, func(match string) string {
		inner := match[1 : len(match)-1]
		if match[0] == '"' {
			return "`" + inner + "`"
		}
		for _, d := range catalog.Events.All() {
			if goNameOf(&d.Entry) == inner {
				return "[`" + d.Name + "`](#" + d.Name + ")"
			}
		}
		for _, v := range script.Verbs() {
			if v.Command != nil && goNameOf(&v.Command.Entry) == inner {
				return "the line [`" + v.Name + "`](script-lines.md#" + v.Name + ")"
			}
		}
		t.Errorf("an event's comment links to %s, which users do not know", match)
		return match
	})
}

func checkAgainstScenarios(t *testing.T, events map[string]namedEvent) {
	for e := edition.First; e <= edition.Newest; e++ {
		paths, _ := filepath.Glob(fmt.Sprint("../../internal/files/script/testdata/edition", e, "/*/*.day"))
		if len(paths) == 0 {
			t.Fatalf("edition %d has no scenarios", e)
		}
		for _, path := range paths {
			for _, got := range scripttest.Events(t, path, e) {
				listed := events[got.Name].sample
				for _, f := range slices.Concat(listed.Fields, got.Fields) {
					if listed.Get(f.Key) == "" || got.Get(f.Key) == "" && !listsField(fieldsSometimes, got.Name, f.Key) {
						t.Fatalf("%s gives %q: correct fieldsSometimes or fieldsNever for its field %s", path, got, f.Key)
					}
				}
			}
		}
	}
}
