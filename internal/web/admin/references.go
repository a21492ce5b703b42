package admin

import "github.com/luma-fx/luma/session"

// A ReferenceRequest asks which of an import's references have been used.
type ReferenceRequest struct {
	Broker     session.MemberID `json:"broker,omitempty" doc:"the broker, for references of its clients' entries"`
	References []string         `json:"references"`
}

// A Use is what a reference was credited or booked as.
type Use struct {
	Owner  string         `json:"owner"` // the member, or the portfolio
	Asset  session.Asset  `json:"asset"`
	Amount session.Figure `json:"amount"`
}

func (c *call) references() (any, error) {
	var request ReferenceRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	if !c.sees(request.Broker) {
		return nil, c.forbidden()
	}
	uses := map[string]Use{}
	for _, reference := range request.References {
		use, err := c.use(request.Broker, reference)
		if err != nil {
			return nil, err
		}
		if use != nil {
			uses[reference] = *use
		}
	}
	return uses, nil
}

func (c *call) use(broker session.MemberID, reference string) (*Use, error) {
	if broker != "" {
		b, err := c.Venue.Booked(broker, reference)
		if b == nil {
			return nil, err
		}
		return &Use{string(b.Portfolio), b.Asset, b.Amount}, nil
	}
	k, err := c.Venue.Credited(reference)
	if k == nil {
		return nil, err
	}
	return &Use{string(k.Member), session.Asset(k.Currency), figure(k.Amount, k.Currency)}, nil
}
