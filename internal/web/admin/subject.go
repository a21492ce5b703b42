package admin

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/session"
)

// A Subject is a command as the exchange has read it, for a page to put into words.
type Subject struct {
	Verb   string            `json:"verb"` // or the name of a command that no line can give, such as "import"
	Values map[string]string `json:"values"`
	// Name is that of the member which it is about.
	Name string `json:"name,omitempty"`
	File string `json:"file,omitempty"` // that an import was read from
}

func (c *call) subjectOf(command session.Command, market *session.Market) *Subject {
	if command == nil {
		return nil
	}
	d := catalog.Commands.Of(command)
	s := &Subject{Verb: d.Name, Values: map[string]string{}}
	if verb := d.VerbOf(command); verb != nil {
		s.Verb = verb.Name
	}
	for _, key := range keysOf(command) {
		if key.Value != "" {
			s.Values[key.Name] = key.Value
		}
	}
	switch imported := command.(type) {
	case *session.Import:
		s.File = imported.Source.Name
	case *session.Together:
		s.File = imported.Source.Name
	case *session.ImportClients:
		s.File, s.Values["member"] = imported.Source.Name, string(imported.Member)
	}
	for _, m := range market.Members {
		if string(m.ID) == s.Values["member"] && c.sees(m.ID) {
			s.Name = m.Name
		}
	}
	return s
}

func keysOf(command session.Command) []form.Key {
	var f form.Form
	if d := catalog.Commands.Of(command); d.VerbOf(command) != nil {
		d.Keys(command, &f)
	}
	return f.Keys()
}

// badLine is the answer to a line that cannot be read. It names the key, where one is at fault.
func badLine(err error) error {
	if e, ok := errors.AsType[*form.KeyError](err); ok {
		return badField(e.Key, "%v", err)
	}
	return badRequest("%v", err)
}

// blamed lists the keys that a reason for refusal can be about, the likeliest first.
var blamed = map[session.Reason][]string{
	session.ReasonUnknownMember:     {"member", "trader"},
	session.ReasonRetired:           {"member"},
	session.ReasonSuspended:         {"member"},
	session.ReasonUnknownInstrument: {"instrument"},
	session.ReasonUnknownCurrency:   {"currency"},
	session.ReasonUnknownClient:     {"client"},
	session.ReasonUnknownAccount:    {"account"},
	session.ReasonUnknownGroup:      {"group", "id"},
	session.ReasonUnknownPosition:   {"position"},
	session.ReasonUnknownDeal:       {"deal"},
	session.ReasonUnknownOrder:      {"id"},
	session.ReasonUnknownTrade:      {"trade"},
	session.ReasonUnknownPayment:    {"payment"},
	session.ReasonPaymentState:      {"payment"},
	session.ReasonUnknownDeposit:    {"reference", "amount"},
	session.ReasonUnknownClaim:      {"claim"},
	session.ReasonUnknownAlert:      {"alert"},
	session.ReasonAmount:            {"amount"},
	session.ReasonFunds:             {"amount"},
	session.ReasonMargin:            {"amount"},
	session.ReasonDate:              {"date"},
	session.ReasonTick:              {"price", "reference"},
	session.ReasonBand:              {"percent", "price"},
	session.ReasonSpread:            {"price"},
	session.ReasonLotSize:           {"qty"},
	session.ReasonMaxQty:            {"qty"},
	session.ReasonBelowFilled:       {"qty"},
	session.ReasonIceberg:           {"visible"},
	venue.ReasonDuplicateReference:  {"reference"},
}

// openings say how the refusal of a key's value starts, where its reason does not tell.
var openings = map[string]string{
	"asset": "an asset's name ", "by": "a session is extended ", "close-out-target": "a close-out's target ",
	"cutoff": "a broker's cutoff ", "id": "an id has ", "leverage": "the leverage ", "reason": "a correction needs ",
	"remark": "closing an alert ", "size": "a contract's size ", "stop": "the stop ", "text": "a note has ", "trader": "a trader's id ",
}

// keyAtFault returns the key of a command that its refusal is plainly about, or "".
func keyAtFault(command session.Command, refusal *session.Rejected) string {
	if command == nil || refusal == nil {
		return ""
	}
	given := slices.DeleteFunc(keysOf(command), func(k form.Key) bool { return k.Value == "" })
	for _, k := range given {
		if pointsAt(refusal, k) {
			return k.Name
		}
	}
	for _, name := range blamed[refusal.Reason] {
		if slices.ContainsFunc(given, func(k form.Key) bool { return k.Name == name }) {
			return name
		}
	}
	return ""
}

// pointsAt reads the text of a refusal, which may say more than its reason.
func pointsAt(refusal *session.Rejected, k form.Key) bool {
	switch opening := openings[k.Name]; {
	case opening != "" && strings.HasPrefix(refusal.Text, opening):
		return true
	case refusal.Reason == session.ReasonNotAllowed: // The standing data's checks use the market file's names.
		name := ": " + strings.ReplaceAll(k.Name, "-", "_")
		return strings.Contains(refusal.Text, name+": ") || strings.Contains(refusal.Text, name+" must ") ||
			strings.HasPrefix(refusal.Text, fmt.Sprintf("%s %q: id ", k.Name, k.Value))
	}
	return refusal.Reason == session.ReasonDuplicateID && strings.HasSuffix(refusal.Text, " "+k.Name+" "+k.Value)
}
