package banking

import (
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A Batch is a file of payments or prices: an item for each step of its command, and what it leaves out.
type Batch[T any] struct {
	Command *session.Together
	Items   []T
	Omitted []bankfile.Omission
}

// A Marked is a payment, in the state to which a bank's message moves it.
type Marked struct {
	Place     bankfile.Place       `json:"place"`
	Reference settlement.Reference `json:"reference"`
	Member    settlement.Payee     `json:"member"`
	Currency  session.Currency     `json:"currency"`
	Amount    session.Figure       `json:"amount"`
	State     string               `json:"state"`
	Note      string               `json:"note"`
	Voided    bool                 `json:"-"` // the bank has made it all the same, so it becomes a claim
}

// ReadPayments reads what a bank says of the payments that are owed.
func ReadPayments(f File, b *Books) (*Batch[Marked], error) {
	outcomes, omitted, err := bankfile.Payments(f.Name, f.Data, b.Market.Bank, b.Debts, b.Today)
	if err != nil {
		return nil, err
	}
	batch := &Batch[Marked]{Command: &session.Together{Source: f.SourceAt(b.Edition)}, Omitted: omitted}
	for _, o := range outcomes {
		batch.Command.Payments = append(batch.Command.Payments, session.MarkPayment{Reference: o.Reference, State: o.State, Note: o.Note})
		batch.Items = append(batch.Items,
			Marked{o.Place, o.Reference, o.Member, o.Currency, session.Figure(o.Amount.Format(o.Currency)), o.State.String(), o.Note, o.Voided})
	}
	return batch, nil
}

// A Priced is an instrument's new reference price.
type Priced struct {
	Instrument session.Symbol `json:"instrument"`
	Date       string         `json:"date"`
	Previous   session.Figure `json:"previous,omitempty"`
	Price      session.Figure `json:"price"`
	Rounded    bool           `json:"rounded"`
}

// ReadPrices reads the central bank's rates.
func ReadPrices(f File, b *Books) (*Batch[Priced], error) {
	rates, omitted, err := bankfile.Rates(f.Name, f.Data, &b.Market, b.Today)
	if err != nil {
		return nil, err
	}
	batch := &Batch[Priced]{Command: &session.Together{Source: f.SourceAt(b.Edition)}, Omitted: omitted}
	if len(rates) > 0 && batch.Command.Source != (session.Source{}) {
		batch.Command.Source.Official = bankfile.Published(rates)
	}
	for _, r := range rates {
		batch.Command.Bands = append(batch.Command.Bands, session.SetBand{Instrument: r.Instrument, Reference: r.Price})
		batch.Items = append(batch.Items, Priced{r.Instrument, r.Date.String(), b.References[r.Instrument], session.Figure(r.Price.String()), r.Rounded})
	}
	return batch, nil
}
