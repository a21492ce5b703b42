package gateway_test

import (
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/session"
)

// Here an order stands for a request that edition 2 adds.
func TestARequestOfALaterEditionStaysOutOfTheLog(t *testing.T) {
	declared := catalog.Commands.Of(new(session.Order))
	declared.Since = session.Edition2
	defer func() { declared.Since = session.Edition1 }()

	c := open(t, setup{edition: session.Edition1}).logon(alpha, 1)
	c.send("D", buy("a1"))
	c.expect("35=j|379=a1|380=0|58=edition: this needs edition 2 of the exchange, which is at edition 1")

	open(t, setup{edition: session.Edition2}).logon(alpha, 1).place("a1")
}
