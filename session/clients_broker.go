package session

import (
	"errors"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/wire"
)

// SetBrokerTerms narrows the liquid list, or sets an earlier cutoff, for a broker's own clients.
type SetBrokerTerms struct {
	Member MemberID
	BrokerTerms
}

var setBrokerTermsCommand = declareCommand[SetBrokerTerms](catalog.Command{
	Entry:   catalog.Entry{Number: 69, Name: "broker-terms", Since: edition.Second},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:    "Narrow the liquid list, or set an earlier cutoff, for a broker's own clients",
		CLI:     catalog.Usage{"clients terms": {"GAMMA --cutoff 14:30 --exclude EUR,BOND", "GAMMA --cutoff none --exclude none"}},
		Console: catalog.Button{Page: catalog.Clients, Card: "The broker's own terms", Label: "Save"},
	}},
})

var (
	cutoffKey   = form.Optional(form.New("HH:MM|none", margin.ParseCutoff, margin.FormatCutoff))
	excludedKey = form.Optional(form.ListOrNone(assetKey))
)

func (*SetBrokerTerms) declared() *catalog.Entry { return setBrokerTermsCommand }

func (c *SetBrokerTerms) owner() MemberID { return c.Member }

func (c *SetBrokerTerms) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	c.Code(w)
}

func (c *SetBrokerTerms) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.May(f, "cutoff", &c.Cutoff, cutoffKey.Explained("a cutoff before the market's"))
	form.May(f, "exclude", &c.Excluded, excludedKey.Explained("all the assets that the broker takes off the liquid list"))
	if c.BrokerTerms == (BrokerTerms{}) {
		f.Fail(errors.New("a broker's terms give cutoff, exclude or both"))
	}
}

func (c *SetBrokerTerms) apply(x *Exchange) *Rejected {
	member, refusal := x.findBroker(c.Member)
	if refusal != nil {
		return refusal
	}
	why := x.services.margin.AdmitTerms(c.BrokerTerms)
	if why == nil {
		x.setBrokerTerms(member, c.BrokerTerms)
	}
	return x.rejection(why)
}

func (x *Exchange) setBrokerTerms(member MemberID, t BrokerTerms) {
	x.services.margin.SetTerms(member, t)
	x.out.emit(&BrokerTermsSet{member, x.services.margin.Terms(member)})
}

// BrokerTermsSet gives all of a broker's terms, after a change.
type BrokerTermsSet SetBrokerTerms

var brokerTermsSetEvent = declareEvent[BrokerTermsSet](catalog.Event{
	Entry:     catalog.Entry{Number: 59, Name: "broker-terms", Since: edition.Second},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*BrokerTermsSet) declared() *catalog.Entry { return brokerTermsSetEvent }

func (e *BrokerTermsSet) owner() MemberID { return e.Member }

func (e *BrokerTermsSet) code(w *wire.Coder) { (*SetBrokerTerms)(e).code(w) }

func (e *BrokerTermsSet) describe(*Market) form.Description {
	return form.Describe("broker-terms", form.Text("member", e.Member), form.Text("cutoff", cutoffKey.Format(e.Cutoff)),
		form.Text("exclude", excludedKey.Format(e.Excluded)))
}
