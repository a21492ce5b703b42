package certs

import (
	"crypto/x509"
	"net/url"
	"strings"
	"time"
)

// A trader's certificate has the URI "urn:luma:trader:ALPHA", with the moment of issue as its fragment.
// NotBefore would not do for that, since it is set back by a day and has whole seconds.
const traderURN = "luma:trader:"

// A Holder is whom a client's certificate was made for, and when.
type Holder struct {
	Trader string
	Issued time.Time
	// Bound says that it opens only that trader. Those of edition 1 do not say so, and members may have shared them.
	Bound bool
}

// IssueTrader has an authority sign a certificate that opens one trader.
func (authority Pair) IssueTrader(trader string) (Pair, error) {
	template := client(trader)
	template.URIs = []*url.URL{{Scheme: "urn", Opaque: traderURN + trader, Fragment: time.Now().UTC().Format(time.RFC3339Nano)}}
	return authority.sign(template)
}

// HolderOf reads a certificate that has been verified.
func HolderOf(c *x509.Certificate) Holder {
	h := Holder{Trader: c.Subject.CommonName, Issued: c.NotBefore}
	for _, uri := range c.URIs {
		if trader, ours := strings.CutPrefix(uri.Opaque, traderURN); ours && uri.Scheme == "urn" {
			h.Trader, h.Bound = trader, true
			if issued, err := time.Parse(time.RFC3339Nano, uri.Fragment); err == nil {
				h.Issued = issued
			}
		}
	}
	return h
}
