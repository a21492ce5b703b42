package session

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Admit adds a member, with its traders.
type Admit struct{ Member Member }

var admitCommand = declareCommand[Admit](catalog.Command{
	Entry:   catalog.Entry{Number: 19, Name: "admit", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:  "Admit a member, and give each of its traders a password",
		Notes: "Payment orders need the member's bank details. A member without a BIC needs a town and a country.",
		CLI: catalog.Usage{"members admit": {
			`EPSILON --name "Epsilon Bank" --kind bank --bic EPSXAM20 --accounts AMD:900050000001,USD:900050000002`,
		}},
	}},
})

func (*Admit) declared() *catalog.Entry { return admitCommand }

func (c *Admit) code(w *wire.Coder) { framed(w, &c.Member) }

func (c *Admit) keys(f *form.Form) {
	m := &c.Member
	form.Need(f, "member", &m.ID, form.Word[MemberID]("MEMBER"))
	particularsKeys(f, &m.Name, &m.Kind, &m.Bank)
	// A member's one trader has its own id, unless the line lists others.
	var listed []TraderID
	own := []TraderID{TraderID(m.ID)}
	if !slices.Equal(m.Traders, own) {
		listed = m.Traders
	}
	form.May(f, "traders", &listed, form.ListOf(newTraderKey).Explained("its traders (default: one with the member's id)"))
	m.Traders = listed
	if listed == nil {
		m.Traders = own
	}
	m.Name = cmp.Or(m.Name, string(m.ID))
}

func (c *Admit) apply(x *Exchange) *Rejected {
	if x.register.Member(c.Member.ID) != nil {
		return x.refuse(ReasonDuplicateID, "there is already a member {}", word(c.Member.ID))
	}
	return x.changeMarket(MemberAdmitted, string(c.Member.ID), func(m *Market) {
		member := c.Member
		member.Retired, member.Removed = false, nil
		m.Members = append(m.Members, member)
	})
}

func particularsKeys(f *form.Form, name, kind *string, bank *BankDetails) {
	form.May(f, "name", name, textKey.Explained("its name (at first its id)"))
	form.May(f, "kind", kind, textKey.Explained("a label for the kind of firm, such as bank"))
	bank.keys(f)
}

// ChangeMember changes a member's name, kind or bank details. What is empty stays as it is, other accounts too.
type ChangeMember struct {
	ID         MemberID
	Name, Kind string
	Bank       BankDetails
}

var changeMemberCommand = declareCommand[ChangeMember](catalog.Command{
	Entry:   catalog.Entry{Number: 20, Name: "change-member", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does: "Change a member's name, kind or bank details",
		CLI:  catalog.Usage{"members change": {"BETA --accounts USD:900020000009"}},
	}},
})

func (*ChangeMember) declared() *catalog.Entry { return changeMemberCommand }

func (c *ChangeMember) code(w *wire.Coder) {
	wire.String(w, &c.ID)
	wire.String(w, &c.Name)
	wire.String(w, &c.Kind)
	c.Bank.code(w)
	c.Bank.codeAdded(w)
}

func (c *ChangeMember) keys(f *form.Form) {
	form.Need(f, "member", &c.ID, memberKey)
	particularsKeys(f, &c.Name, &c.Kind, &c.Bank)
}

func (c *ChangeMember) apply(x *Exchange) *Rejected {
	found, refusal := x.findMember(c.ID)
	if refusal != nil {
		return refusal
	}
	return x.changeMarket(MemberEdited, string(c.ID), func(market *Market) {
		m := &market.Members[found.Index]
		m.Name, m.Kind = cmp.Or(c.Name, m.Name), cmp.Or(c.Kind, m.Kind)
		m.Bank.merge(c.Bank)
	})
}

// Retire ends a membership for good, and cancels the member's orders. Its money is paid out when the day settles.
type Retire struct{ Member MemberID }

var retireCommand = declareCommand[Retire](catalog.Command{
	Entry:   catalog.Entry{Number: 21, Name: "retire", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:         "End a membership for good; its money is paid out when the day settles",
		Irreversible: true,
		CLI:          catalog.Usage{"members retire": {"DELTA"}},
	}},
})

func (*Retire) declared() *catalog.Entry { return retireCommand }

func (c *Retire) code(w *wire.Coder) { wire.String(w, &c.Member) }

func (c *Retire) keys(f *form.Form) { form.Need(f, "member", &c.Member, memberKey) }

func (c *Retire) apply(x *Exchange) *Rejected {
	m, refusal := x.findCurrentMember(c.Member)
	if refusal != nil {
		return refusal
	}
	if why := x.services.dealing.CheckRetirement(m.ID); why != nil {
		return x.rejection(why)
	}
	refusal = x.changeMarket(MemberRetired, string(m.ID), func(market *Market) {
		market.Members[m.Index].Retired = true
		for i := range market.Programmes {
			p := &market.Programmes[i]
			p.Makers = slices.DeleteFunc(p.Makers, func(id MemberID) bool { return id == m.ID })
		}
		market.Programmes = slices.DeleteFunc(market.Programmes, func(p Programme) bool { return len(p.Makers) == 0 })
	})
	if refusal == nil {
		m.Suspended = true
		x.cancelWhere(m, ReasonSuspended, func(*order) bool { return true })
	}
	return refusal
}
