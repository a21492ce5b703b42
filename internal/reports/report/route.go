package report

import (
	"cmp"
	"fmt"
	"regexp"

	"github.com/luma-fx/luma/internal/core/edition"
)

// A route is the way that a payment takes from the exchange's account to its payee's.
type route struct {
	exchange, instructed, payee party
	from, to                    string // the accounts
	payeeBank                   string // its BIC, or "" where the payee keeps its account itself
	system                      string // the clearing system, or "" where the exchange's own bank is instructed
	service                     string // the usage rules, as a header names them
}

const (
	crossBorderService = "swift.cbprplus.04"
	// unnamedSystem stands for the central bank's until the market names it.
	unnamedSystem = "RTGS"
)

func (o PaymentOrder) route() route {
	c, own := o.Payment.Currency, o.Market.Bank
	r := route{
		exchange: exchangeParty(o.Market), payee: memberParty(&o.Payee), from: own.Account(c), to: o.Payee.Bank.Account(c),
		payeeBank: o.Payee.Bank.Banks.Via(c), system: own.Clearing.Via(c),
	}
	switch bank := own.Banks.Via(c); {
	case bank != "":
		r.instructed.bic = bank
	case r.payeeBank != "":
		r.instructed.bic = r.payeeBank
	default:
		r.instructed = r.payee
	}
	if c == dram && own.Banks.Via(c) == "" {
		r.system = cmp.Or(r.system, unnamedSystem)
	}
	if r.system == "" {
		r.service = crossBorderService
	}
	return r
}

var clearingCode = regexp.MustCompile(`^[A-Z0-9]{3}$`)

func (r route) settlement(m *message) {
	switch {
	case r.system == "": // The instructed agent debits the exchange's account on its own books.
		m.leaf("SttlmMtd", "INDA")
		m.account("SttlmAcct", r.from)
	case clearingCode.MatchString(r.system):
		m.leaf("SttlmMtd", "CLRG")
		m.leaf("ClrSys/Cd", r.system)
	default:
		m.leaf("SttlmMtd", "CLRG")
		m.leaf("ClrSys/Prtry", r.system)
	}
}

func (r route) parties(m *message) {
	m.agent("InstgAgt", r.exchange)
	m.agent("InstdAgt", r.instructed)
	m.agent("Dbtr", r.exchange)
	m.account("DbtrAcct", r.from)
	if r.payeeBank != "" {
		m.agent("CdtrAgt", party{bic: r.payeeBank})
	}
	m.agent("Cdtr", r.payee)
	m.account("CdtrAcct", r.to)
}

// Gaps says what a bank would miss in the order because the standing data lacks it, in sentences for whoever sends it.
// Each names the key that mends it. Orders of edition 1 follow no usage rules, so they have none.
func (o PaymentOrder) Gaps() (gaps []string) {
	if !edition.UsageRules.In(o.Edition) {
		return nil
	}
	lacks := func(lacking bool, format string, args ...any) {
		if lacking {
			gaps = append(gaps, fmt.Sprintf(format, args...))
		}
	}
	account := func(owner, number string) {
		iban, valid := asIBAN(number)
		lacks(number == "", "%s has no %s account (accounts)", owner, o.Payment.Currency)
		lacks(iban != "" && !valid, "%s's %s account looks like an IBAN, but its check digits are wrong (accounts)", owner, o.Payment.Currency)
	}
	r, c, own, id := o.route(), o.Payment.Currency, o.Market.Bank, string(o.Payee.ID)
	unrouted := own.Banks.Via(c) == "" && own.Clearing.Via(c) == ""
	lacks(own.BIC == "", "the exchange has no BIC (bic)")
	account("the exchange", r.from)
	lacks(unrouted && c == dram, "the exchange names no clearing system for %s (clearing), so the order says %s", c, unnamedSystem)
	lacks(unrouted && c != dram, "the exchange names no bank for its %s account (banks), so the order is addressed to the payee's side", c)

	account(id, r.to)
	lacks(r.payee.bic == "" && r.payee.Town == "", "%s has no BIC (bic) and no address (town, country)", id)
	lacks(r.payee.bic == "" && !spellable(r.payee.name), "%s's name cannot be written in Latin letters (latin-name)", id)
	// A bank in the country takes its drams itself. For another currency it has a correspondent.
	lacks(r.payeeBank == "" && (r.payee.bic == "" || r.system == "" && c != dram), "%s names no bank for its %s account (banks)", id, c)
	return gaps
}
