package report

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A day is a journal on its way into reports.
type day struct {
	Summary
	out    Output
	files  files
	book   *workbook
	market session.Market
	phase  session.Phase
	// The whole journal is rendered under the edition of its day, though an upgrade may come just before the opening.
	edition, inForce edition.Edition

	// Of the record being read:
	at      session.Time
	when    cell
	by      journal.Author
	command session.Command

	tables                                                []*table
	bulletin, obligations, netting, balances, fees        *table
	payments, earlier, movements, trades, orders, actions *table
	presence, margin, members                             *table
	corrections, claims                                   *table         // nil in an edition without them
	dealing                                               *dealingTables // nil until the market has a dealer

	instruments map[session.Symbol]*instrumentDay
	ledgers     map[session.MemberID]*ledger
	paid        paymentBook
	claimed     []claim
	busted      map[session.MemberID]tally
	results     results
}

func newDay(number uint32, e edition.Edition, opening *session.Exchange, out Output) *day {
	d := &day{
		Summary: Summary{Day: number, Obligations: []Obligation{}}, out: out, edition: e, inForce: opening.Edition(),
		instruments: map[session.Symbol]*instrumentDay{}, ledgers: map[session.MemberID]*ledger{},
		busted: map[session.MemberID]tally{},
	}
	d.book = &workbook{create: func(part string) *file { return d.files.start(out.Part(part)) }, sheetRows: sheetRows}
	d.adopt(opening.Market())
	for _, i := range opening.Instruments() {
		d.instruments[i.Symbol].previousVWAP = i.PreviousVWAP
	}
	d.paid.open(opening)
	for _, k := range opening.Claims() {
		d.claimed = append(d.claimed, claim{Claim: k})
	}

	// Each of these is a CSV file, a sheet and a section of the page, in this sequence.
	d.bulletin = d.table(bulletinLayout)
	d.obligations = d.memberTable(obligationsLayout)
	d.netting = d.table(nettingLayout)
	d.balances = d.memberTable(balancesLayout)
	d.fees = d.memberTable(feesLayout)
	d.payments = d.memberTable(paymentsLayout)
	d.earlier = d.memberTable(earlierLayout)
	d.movements = d.memberTable(movementsLayout)
	if edition.Corrections.In(e) {
		d.corrections = d.memberTable(correctionsLayout)
		d.claims = d.memberTable(claimsLayout)
	}
	d.presence = d.memberTable(presenceLayout)
	d.margin = d.memberTable(marginLayout)
	d.startDealing()
	d.members = d.table(membersLayout)
	d.actions = d.table(actionsLayout)
	d.trades = d.table(tradesLayout)
	d.orders = d.table(ordersLayout)
	return d
}

func (d *day) create(name string) *file { return d.files.start(d.out.File(name)) }

func (d *day) table(l layout) *table {
	t := newTable(l, d.edition).toCSV(d.create(l.name + ".csv"))
	t.sheet = d.book.sheet(t.name, t.headings)
	d.tables = append(d.tables, t)
	return t
}

// memberTable starts a table whose rows are also in their member's statement, so a row must name no other member.
func (d *day) memberTable(l layout) *table {
	t := d.table(l)
	t.byMember = map[string]*excerpt{}
	return t
}

// adopt takes on the standing data, which never loses an instrument or a member.
func (d *day) adopt(m session.Market) {
	d.market = m
	for _, i := range m.Instruments {
		if d.instruments[i.Symbol] == nil {
			d.instruments[i.Symbol] = new(instrumentDay)
		}
		d.instruments[i.Symbol].Instrument = i
	}
	for _, member := range m.Members {
		if d.ledgers[member.ID] == nil {
			d.ledgers[member.ID] = &ledger{accounts: map[session.Currency]*account{}, gone: member.Retired}
		}
		d.ledgers[member.ID].Member = member
	}
}

// finish writes what needs the whole day.
func (d *day) finish() {
	d.sumUpInstruments()
	d.sumUpNetting()
	d.sumUpPayments()
	d.sumUpClaims()
	ledgers := d.currentLedgers()
	for _, l := range ledgers {
		d.sumUpMember(l)
	}
	for _, t := range d.tables {
		t.close()
	}
	d.book.close()
	d.writePage()
	for _, l := range ledgers {
		d.writeStatement(l)
	}
}

// currentLedgers returns those of the members that had not retired before this day, by id.
func (d *day) currentLedgers() (ledgers []*ledger) {
	for _, m := range d.market.Members {
		if l := d.ledgers[m.ID]; !l.gone || len(l.accounts) > 0 || l.dealing != nil || d.earlier.has(m.ID) || d.claims.has(m.ID) {
			ledgers = append(ledgers, l)
		}
	}
	slices.SortFunc(ledgers, func(a, b *ledger) int { return cmp.Compare(a.ID, b.ID) })
	return ledgers
}

// currencies returns the market's, in alphabetical order.
func (d *day) currencies() []session.Currency {
	all := []session.Currency{dram}
	for _, i := range d.market.Instruments {
		all = append(all, i.Symbol.Currency())
	}
	slices.Sort(all)
	return all
}

func (d *day) exchangeName() string { return exchangeName(d.market.Name) }

func exchangeName(given string) string { return cmp.Or(text(given).text, "Exchange") }
