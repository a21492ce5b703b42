package admin

import (
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A Member is a member with its money and its traders.
type Member struct {
	ID       session.MemberID            `json:"id"`
	Name     string                      `json:"name"`
	Kind     string                      `json:"kind,omitempty"`
	State    string                      `json:"state"` // "active", "suspended" or "retired"
	BIC      string                      `json:"bic,omitempty"`
	Accounts map[session.Currency]string `json:"accounts"`
	Balances []Balance                   `json:"balances"`
	Traders  []Trader                    `json:"traders"`

	Banks     map[session.Currency]string `json:"banks,omitempty"`
	LatinName string                      `json:"latin_name,omitempty"`
	Street    string                      `json:"street,omitempty"`
	Postcode  string                      `json:"postcode,omitempty"`
	Town      string                      `json:"town,omitempty"`
	Country   string                      `json:"country,omitempty"`
}

func memberOf(m *session.Member) Member {
	p := m.Bank.Postal
	shown := Member{
		ID: m.ID, Name: m.Name, Kind: m.Kind, State: "active", BIC: m.Bank.BIC,
		Accounts: map[session.Currency]string{}, Banks: map[session.Currency]string{},
		LatinName: p.LatinName, Street: p.Street, Postcode: p.Postcode, Town: p.Town, Country: p.Country,
	}
	for _, a := range m.Bank.Accounts {
		shown.Accounts[a.Currency] = a.Number
	}
	for _, r := range m.Bank.Banks {
		shown.Banks[r.Currency] = r.Via
	}
	return shown
}

// A Balance is a member's money in one currency.
type Balance struct {
	Currency session.Currency `json:"currency"`
	Free     session.Figure   `json:"free"`
	Held     session.Figure   `json:"held"`
}

// A Trader is a trader's access and its FIX session.
type Trader struct {
	ID      session.TraderID   `json:"id"`
	Node    replication.NodeID `json:"node"` // where it is logged on; zero for nowhere
	NextIn  link.SeqNum        `json:"next_in"`
	NextOut link.SeqNum        `json:"next_out"`
	Access
}

func (c *call) members() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	traders := map[session.MemberID][]Trader{}
	for _, t := range c.Venue.Traders() {
		traders[t.Member] = append(traders[t.Member], Trader{t.Trader, t.Node, t.NextIn, t.NextOut, accessOf(t.Access)})
	}
	members := []Member{}
	c.read(func(x *session.Exchange) {
		for _, m := range chosen {
			shown := memberOf(&m)
			shown.Traders = append([]Trader{}, traders[m.ID]...)
			if m.Retired {
				shown.State = "retired"
			} else if x.Suspended(m.ID) {
				shown.State = "suspended"
			}
			for _, b := range x.Balances(m.ID) {
				shown.Balances = append(shown.Balances, Balance{b.Currency, figure(b.Free, b.Currency), figure(b.Held, b.Currency)})
			}
			members = append(members, shown)
		}
	})
	return members, nil
}
