package exchangetest

import (
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/quickfix/config"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// A Session says how a trader connects.
type Session struct {
	Trader     string
	MarketData bool
	Addresses  []string          // tried in turn; the default is every node's
	Settings   map[string]string // of quickfixgo, over the defaults
	Announces  int               // if set, the HeartBtInt of its Logon, whatever interval it keeps
}

// A Trader is a quickfixgo initiator. It reconnects by itself, to its next address, and keeps its sequence numbers.
// The test fails if it receives anything that the stock dictionary does not allow, or has to reject anything.
type Trader struct {
	*Inbox // of application messages and Rejects

	id         quickfix.SessionID
	password   string
	announces  int
	dictionary dictionary
	initiator  *quickfix.Initiator
	loggedOn   atomic.Bool
	logons     atomic.Int32

	mu      sync.Mutex
	frames  []Message
	history []string
	faults  []string
}

// sessions keeps apart the same trader of two exchanges, since quickfixgo has one registry for the process.
var sessions atomic.Int32

// Trader connects a trading session, and does not wait for it to log on.
func (x *Exchange) Trader(id string) *Trader {
	x.t.Helper()
	return x.Connect(Session{Trader: id})
}

// Connect starts a session, and does not wait for it to log on.
func (x *Exchange) Connect(s Session) *Trader {
	x.t.Helper()
	tr := &Trader{
		Inbox: NewInbox(x.t, s.Trader), password: x.TraderProfile(s.Trader).Password, dictionary: stockDictionary(x.t),
		announces: s.Announces,
	}
	settings := quickfix.NewSettings()
	var err error
	tr.id, err = settings.AddSession(x.settings(s))
	assert.OK(x.t, err)
	tr.initiator, err = quickfix.NewInitiator(engine{tr}, storeFactory{}, settings, engine{tr})
	assert.OK(x.t, err)
	assert.OK(x.t, tr.initiator.Start())
	x.t.Cleanup(tr.finish)
	x.traders = append(x.traders, tr)
	return tr
}

func (x *Exchange) settings(s Session) *quickfix.SessionSettings {
	x.t.Helper()
	settings := quickfix.NewSessionSettings()
	settings.Set(config.BeginString, quickfix.BeginStringFIX44)
	settings.Set(config.SenderCompID, s.Trader)
	settings.Set(config.TargetCompID, x.CompID)
	settings.Set(config.SessionQualifier, fmt.Sprint(sessions.Add(1)))
	settings.Set(config.HeartBtInt, "30")
	settings.Set(config.ReconnectInterval, "100ms")
	settings.Set(config.DataDictionary, DictionaryFile(x.t))
	if s.MarketData {
		settings.Set(config.TargetCompID, x.CompID+"-MD")
		settings.Set(config.ResetOnLogon, "Y")
	}
	profile := x.TraderProfile(s.Trader)
	if profile.CA != "" {
		settings.Set(config.SocketUseSSL, "Y")
		settings.SetRaw(config.SocketCABytes, []byte(profile.CA))
	}
	if profile.Certificate != "" {
		settings.SetRaw(config.SocketCertificateBytes, []byte(profile.Certificate))
		settings.SetRaw(config.SocketPrivateKeyBytes, []byte(profile.Key))
	}
	if s.Addresses == nil {
		s.Addresses = x.AddressesFrom(x.Nodes[0])
	}
	for i, address := range s.Addresses {
		host, port, err := net.SplitHostPort(address)
		assert.OK(x.t, err)
		suffix := strings.TrimPrefix(strconv.Itoa(i), "0")
		settings.Set(config.SocketConnectHost+suffix, host)
		settings.Set(config.SocketConnectPort+suffix, port)
	}
	for key, value := range s.Settings {
		settings.Set(key, value)
	}
	return settings
}

// AddressesFrom returns the FIX address of every node, starting with the one given.
func (x *Exchange) AddressesFrom(first *Node) (addresses []string) {
	i := slices.Index(x.Nodes, first)
	for _, n := range slices.Concat(x.Nodes[i:], x.Nodes[:i]) {
		addresses = append(addresses, n.FIX)
	}
	return addresses
}

// AwaitLogons waits until every session is logged on. Each takes quickfixgo up to a second, so start them all first.
func (x *Exchange) AwaitLogons() {
	x.t.Helper()
	for _, tr := range x.traders {
		tr.AwaitLogon(1)
	}
}

// AwaitLogon waits until the trader is logged on, for at least the nth time.
func (tr *Trader) AwaitLogon(n int) {
	tr.t.Helper()
	Eventually(tr.t, func() error {
		if tr.Logons() < n || !tr.loggedOn.Load() {
			return fmt.Errorf("%s is not logged on for time %d", tr.id, n)
		}
		return nil
	})
}

// Logons returns how often the trader has logged on.
func (tr *Trader) Logons() int { return int(tr.logons.Load()) }

// Send numbers and sends a message. While there is no connection it is kept for a resend. Any goroutine may call it.
func (tr *Trader) Send(m Message) {
	tr.t.Helper()
	if err := quickfix.SendToTarget(tr.dictionary.compose(m), tr.id); err != nil {
		tr.t.Errorf("%s sending %s: %v", tr.name, m, err)
	}
}

// Frames returns all that has come over the wire, session messages and duplicates included.
func (tr *Trader) Frames() []Message {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return slices.Clone(tr.frames)
}

// LogOut ends the session for good.
func (tr *Trader) LogOut() { tr.initiator.Stop() }

func (tr *Trader) finish() {
	tr.LogOut()
	tr.mu.Lock()
	defer tr.mu.Unlock()
	for _, fault := range tr.faults {
		tr.t.Errorf("%s: %s", tr.id, fault)
	}
	if tr.t.Failed() {
		tr.t.Logf("%s ended with:\n%s", tr.id, strings.Join(last(tr.history, 12), "\n"))
	}
}

// LoggedOn reports whether the trader is logged on now.
func (tr *Trader) LoggedOn() bool { return tr.loggedOn.Load() }
