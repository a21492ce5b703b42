package exchangetest

import (
	"fmt"

	"github.com/quickfixgo/quickfix"
)

// An engine is the side of a Trader that quickfixgo calls: its application and its log.
type engine struct{ *Trader }

func (e engine) OnCreate(quickfix.SessionID) {}

func (e engine) OnLogon(quickfix.SessionID) {
	e.loggedOn.Store(true)
	e.logons.Add(1)
}

func (e engine) OnLogout(quickfix.SessionID) { e.loggedOn.Store(false) }

func (e engine) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	const heartBtInt, password = 108, 554
	if m.IsMsgTypeOf("A") {
		m.Body.SetString(password, e.password)
		if e.announces != 0 {
			m.Body.SetInt(heartBtInt, e.announces)
		}
	}
}

func (e engine) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func (e engine) FromAdmin(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if m.IsMsgTypeOf("3") {
		e.Add(readable(m.String()))
	}
	return nil
}

func (e engine) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	e.Add(readable(m.String()))
	return nil
}

func (e engine) Create() (quickfix.Log, error) { return e, nil }

func (e engine) CreateSessionLog(quickfix.SessionID) (quickfix.Log, error) { return e, nil }

func (e engine) OnIncoming(frame []byte) {
	m, err := readable(string(frame)), e.dictionary.validate(frame)
	e.mu.Lock()
	defer e.mu.Unlock()
	e.frames, e.history = append(e.frames, m), append(e.history, "< "+string(m))
	if err != nil {
		e.faults = append(e.faults, fmt.Sprintf("%s is not valid by %v", m, err))
	}
}

func (e engine) OnOutgoing(frame []byte) {
	m := readable(string(frame))
	e.mu.Lock()
	defer e.mu.Unlock()
	e.history = append(e.history, "> "+string(m))
	if m.Type() == "3" || m.Type() == "j" {
		e.faults = append(e.faults, "the engine rejected a message: "+string(m))
	}
}

func (e engine) OnEvent(text string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.history = append(e.history, text)
}

func (e engine) OnEventf(format string, args ...any) { e.OnEvent(fmt.Sprintf(format, args...)) }
