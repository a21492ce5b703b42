// Client sends one immediate-or-cancel order with QuickFIX/Go, and prints what becomes of it. It uses nothing of
// Luma's own code.
//
//	LUMA_PASSWORD=... client quickfixgo.cfg buy 5000 USD/AMD 400.50
package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/quickfixgo/enum"
	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/quickfix/store/file"
	"github.com/quickfixgo/tag"
)

func main() {
	if err := run(os.Args[1:], os.Getenv("LUMA_PASSWORD")); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

var sides = map[string]enum.Side{"buy": enum.Side_BUY, "sell": enum.Side_SELL}

func run(args []string, password string) error {
	if len(args) != 5 || sides[args[1]] == "" || password == "" {
		return errors.New("usage: LUMA_PASSWORD=... client SETTINGS buy|sell QTY INSTRUMENT PRICE")
	}
	c := &client{password: password, id: rand.Text(), order: quickfix.NewMessage(), outcome: make(chan error, 1)}
	c.order.Header.SetString(tag.MsgType, string(enum.MsgType_ORDER_SINGLE))
	c.order.Body.SetString(tag.ClOrdID, c.id).
		SetString(tag.Side, string(sides[args[1]])).
		SetString(tag.OrderQty, args[2]).
		SetString(tag.Symbol, args[3]).
		SetString(tag.Price, args[4]).
		SetString(tag.OrdType, string(enum.OrdType_LIMIT)).
		SetString(tag.TimeInForce, string(enum.TimeInForce_IMMEDIATE_OR_CANCEL)).
		SetField(tag.TransactTime, quickfix.FIXUTCTimestamp{Time: time.Now()})

	cfg, err := os.Open(args[0])
	if err != nil {
		return err
	}
	defer cfg.Close()
	settings, err := quickfix.ParseSettings(cfg)
	if err != nil {
		return err
	}
	initiator, err := quickfix.NewInitiator(c, file.NewStoreFactory(settings), settings, quickfix.NewNullLogFactory())
	if err != nil {
		return err
	}
	if err := initiator.Start(); err != nil {
		return err
	}
	defer initiator.Stop()
	select {
	case err := <-c.outcome:
		return err
	case <-time.After(time.Minute):
		return fmt.Errorf("order %s had no outcome in a minute: check the addresses, ca.pem and the password", c.id)
	}
}

// A client is the application that the engine calls.
type client struct {
	password, id string
	order        *quickfix.Message
	sent         sync.Once
	outcome      chan error
}

func (c *client) finish(err error) {
	select {
	case c.outcome <- err:
	default:
	}
}

func (c *client) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	if m.IsMsgTypeOf(string(enum.MsgType_LOGON)) {
		m.Body.SetString(tag.Password, c.password)
	}
}

// OnLogon is called again after a failover. The engine then resends the order if the exchange lacks it.
func (c *client) OnLogon(session quickfix.SessionID) {
	c.sent.Do(func() {
		if err := quickfix.SendToTarget(c.order, session); err != nil {
			c.finish(err)
		}
	})
}

func (c *client) FromAdmin(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if m.IsMsgTypeOf(string(enum.MsgType_REJECT)) {
		c.finish(fmt.Errorf("rejected: %s (tag %s)", get(m, tag.Text), get(m, tag.RefTagID)))
	}
	return nil
}

func (c *client) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if get(m, tag.ClOrdID) != c.id {
		return nil
	}
	switch enum.ExecType(get(m, tag.ExecType)) {
	case enum.ExecType_NEW:
		fmt.Println("accepted")
	case enum.ExecType_TRADE:
		fmt.Println("filled", get(m, tag.LastQty), "at", get(m, tag.LastPx))
	case enum.ExecType_CANCELED:
		fmt.Println("cancelled:", get(m, tag.Text))
	case enum.ExecType_REJECTED:
		c.finish(errors.New("refused: " + get(m, tag.Text)))
	}
	if get(m, tag.LeavesQty) == "0" {
		c.finish(nil)
	}
	return nil
}

func (*client) OnCreate(quickfix.SessionID)                       {}
func (*client) OnLogout(quickfix.SessionID)                       {}
func (*client) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

// get returns a field of the body, or "" if it is absent.
func get(m *quickfix.Message, t quickfix.Tag) string {
	value, _ := m.Body.GetString(t)
	return value
}
