package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/quickfixgo/quickfix"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/host/ports"
)

// echo answers each request with an execution report, from memory: no book, no rule and no disk.
type echo struct{}

func (echo) OnCreate(quickfix.SessionID)                       {}
func (echo) OnLogon(quickfix.SessionID)                        {}
func (echo) OnLogout(quickfix.SessionID)                       {}
func (echo) ToAdmin(*quickfix.Message, quickfix.SessionID)     {}
func (echo) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func (echo) FromAdmin(*quickfix.Message, quickfix.SessionID) quickfix.MessageRejectError { return nil }

func (echo) FromApp(request *quickfix.Message, id quickfix.SessionID) quickfix.MessageRejectError {
	report := quickfix.NewMessage()
	report.Header.SetString(quickfix.Tag(fix.MsgTypeTag), string(fix.ExecutionReport))
	for _, tag := range []fix.Tag{fix.ClOrdID, fix.Symbol, fix.Side} {
		value, err := request.Body.GetString(quickfix.Tag(tag))
		if err != nil {
			return err
		}
		report.Body.SetString(quickfix.Tag(tag), value)
	}
	for _, tag := range []fix.Tag{fix.OrderID, fix.ExecID, fix.ExecType, fix.OrdStatus, fix.LeavesQty, fix.CumQty, fix.AvgPx} {
		report.Body.SetString(quickfix.Tag(tag), "0")
	}
	_ = quickfix.SendToTarget(report, id) // The load would miss its answer, and say so.
	return nil
}

// serveQuickfix is a quickfixgo acceptor with one session. It takes its port.
// That is its best case here: a session spins while it waits to send, so many of them starve each other.
func serveQuickfix(args []string) error {
	text := "[DEFAULT]\nBeginString=FIX.4.4\nSocketAcceptHost=127.0.0.1\nSocketAcceptPort=" + args[0] + "\nSenderCompID=" + compID + "\n"
	text += fmt.Sprintf("[SESSION]\nTargetCompID=%s\n", memberID(0))
	settings, err := quickfix.ParseSettings(strings.NewReader(text))
	if err != nil {
		return err
	}
	acceptor, err := quickfix.NewAcceptor(echo{}, quickfix.NewMemoryStoreFactory(), settings, quickfix.NewNullLogFactory())
	if err == nil {
		err = acceptor.Start()
	}
	if err != nil {
		return err
	}
	return answer(func(string, int) (float64, error) { return 0, nil })
}

// startQuickfix returns the acceptor, and a load that is logged on to it.
func (b *bench) startQuickfix(w *workload) (stop func(), l *load, err error) {
	port, err := ports.Base()
	if err != nil {
		return nil, nil, err
	}
	c, err := b.startBaseline("quickfixgo", strconv.Itoa(port+1))
	if err != nil {
		return nil, nil, err
	}
	if _, err = c.ask("ready", 0); err == nil {
		l, err = dial(door{address: fmt.Sprint("127.0.0.1:", port+1), password: func(int) string { return "" }}, 1, w)
	}
	if err != nil {
		kill(c.Cmd)
		return nil, nil, err
	}
	return func() { l.close(); kill(c.Cmd) }, l, nil
}
