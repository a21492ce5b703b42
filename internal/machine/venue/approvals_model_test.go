package venue

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

// An approvalsModel is the rule of a second operator written out again, over one balance.
type approvalsModel struct {
	*cluster
	random    *rand.Rand
	on        bool
	operators map[string]bool
	balance   int
	open      map[string]modelRequest
	ids       []string // of all requests, ended or not
	sent      []Action
	approved  int
}

type modelRequest struct {
	asker  string
	lapses time.Time
	effect func() bool // reports whether the rules allow it
}

var modelLogins = []string{"root", "second", "third", "desk"}

func (m *approvalsModel) send(a Action) Result {
	a.Key = fmt.Sprint("model ", len(m.sent))
	m.sent = append(m.sent, a)
	return m.act(a)
}

// change returns an action that would wait, and what it does to the model.
func (m *approvalsModel) change() (Action, func() bool) {
	amount, name := m.random.IntN(200)-90, pick(m.random, modelLogins[:3]...)
	switch n := m.random.IntN(20); {
	case n == 0:
		return Action{Command: &session.SetApprovals{}}, func() bool {
			m.on = false
			clear(m.open)
			return true
		}
	case n == 1:
		return Action{SetLogin: &Login{Name: name, Role: Auditor}}, func() bool {
			if left := len(m.operators) - 1; m.operators[name] && (left == 0 || m.on && left < 2) {
				return false
			}
			delete(m.operators, name)
			maps.DeleteFunc(m.open, func(_ string, r modelRequest) bool { return r.asker == name })
			return true
		}
	case n < 4:
		return Action{SetLogin: &Login{Name: name, Role: Operator}}, func() bool {
			m.operators[name] = true
			return true
		}
	}
	return Action{Command: &session.Transfer{Member: "GAMMA", Market: "bonds", Amount: session.Figure(fmt.Sprint(amount))}}, func() bool {
		if amount == 0 || m.balance+amount < 0 {
			return false
		}
		m.balance += amount
		return true
	}
}

func (m *approvalsModel) ask(by string) {
	a, effect := m.change()
	a.By = by
	switch r := m.send(a); {
	case !m.operators[by]:
		m.refused(r, "forbidden")
	case m.on:
		m.ids = append(m.ids, m.waiting(r))
		m.open[r.Waiting()] = modelRequest{by, m.now.Add(RequestLife), effect}
	default:
		assert.Equal(m.t, "it was done at once", r.Refusal() == nil && r.Waiting() == "", effect())
	}
}

func (m *approvalsModel) decide(by, id string, approve bool) {
	request, open := m.open[id]
	switch r := m.send(Action{By: by, Decision: &Decision{ID: id, Approve: approve, PasswordHashes: standIns(modelLogins)}}); {
	case !m.operators[by]:
		m.refused(r, "forbidden")
	case !open:
		m.refused(r, "unknown_request")
	case !approve:
		delete(m.open, id)
	case by == request.asker:
		m.refused(r, "not_allowed")
	default:
		delete(m.open, id)
		m.approved++
		assert.Equal(m.t, "it was done on approval", r.Refusal() == nil, request.effect())
	}
}

func (m *approvalsModel) step() {
	by, node := pick(m.random, modelLogins...), pick(m.random, m.nodes...)
	switch n := m.random.IntN(100); {
	case n < 35 || m.ids == nil:
		m.ask(by)
	case n < 75:
		m.decide(by, pick(m.random, m.ids[max(len(m.ids)-4, 0):]...), n < 70)
	case n < 80:
		if r := m.send(Action{By: by, Command: &session.SetApprovals{On: true}}); m.operators[by] && len(m.operators) >= 2 {
			m.done(r)
			m.on = true
		}
	case n < 87: // A client repeats itself, on another node.
		m.via = node
		assert.Equal(m.t, "repeated", m.act(pick(m.random, m.sent...)).Repeated, true)
	case n < 90:
		m.wait(time.Duration(m.random.IntN(20)) * time.Hour)
		maps.DeleteFunc(m.open, func(_ string, r modelRequest) bool { return !m.now.Before(r.lapses) })
	case n < 93:
		node.RequestCheckpoint()
	case n < 96:
		node.crashAhead()
	default:
		a, _ := m.change()
		a.By = by
		_, err := node.Try(m.t.Context(), a, Action{By: "second", Decision: &Decision{ID: m.ids[len(m.ids)-1], Approve: true}})
		assert.OK(m.t, err)
	}
}

func TestApprovalsAgainstAModel(t *testing.T) {
	seeds := uint64(12)
	if testing.Short() {
		seeds = 3
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			m := &approvalsModel{
				cluster: withApprovals(t, 3), random: rand.New(rand.NewPCG(seed, 0)), on: true,
				operators: map[string]bool{"root": true, "second": true, "third": true}, open: map[string]modelRequest{},
			}
			for range 400 {
				m.step()
				for _, n := range m.nodes {
					assert.Equal(t, "digest", n.Digest(), m.via.Digest())
				}
				all := m.via.Approvals()
				assert.Equal(t, "on", all.On, m.on)
				assert.Equal(t, "requests", len(all.Waiting), len(m.open))
				assert.Equal(t, "an unknown request", slices.ContainsFunc(all.Waiting, func(r Request) bool { return m.open[r.ID].asker != r.Asker }), false)
				assert.Equal(t, "balance", m.via.free("GAMMA", "AMD"), fmt.Sprint(m.balance, ".00"))
				if t.Failed() {
					return
				}
			}
			assert.Equal(t, "some were approved", m.approved > 0, true)
		})
	}
}
