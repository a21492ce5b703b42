//go:build unix

package chaos

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// settle ends the day, and checks that the replicas agree and that the reports are what everyone was told. The
// office is nil if no clerks worked.
func (f *floor) settle(o *office) bundle {
	c := f.c
	c.t.Helper()
	f.stop()
	for _, step := range []string{"phase post-trading", "phase closed", "settle"} {
		c.agree(step)
	}
	b := c.report(today)
	orders, trades := b.rows("orders.csv"), b.rows("trades.csv")
	for _, d := range f.dealers {
		c.awaitSession(d.name, d.Trader)
		drain(d.Trader)
		d.checkOrders(c, orders, bytes.Contains(b.files["actions.csv"], []byte("out of service")))
		d.checkFills(c, trades)
	}
	f.checkMoney(b, o)
	return b
}

// pickFields returns the values of some tags, separated by spaces.
func pickFields(m message, tags ...int) string {
	var values []string
	for _, tag := range tags {
		values = append(values, m.Get(tag))
	}
	return strings.Join(values, " ")
}

// checkOrders checks that each request took effect once and in the order sent, and that each outcome was told once.
// Only after an outage may an order be refused: as stale, which keeps it out of the journal, or during the pause.
func (d *dealer) checkOrders(c *cluster, orders []row, outage bool) {
	c.t.Helper()
	var taken, reported, told []string
	for _, r := range orders {
		if r["trader"] != d.name {
			continue
		}
		if r["event"] != "cancelled" || r["reason"] == "requested" {
			taken = append(taken, cmp.Or(r["latest_id"], r["id"]))
		}
		if r["event"] == "rejected" {
			r["latest_id"] = cmp.Or(r["latest_id"], r["id"])
			reported = append(reported, r.pick("event request latest_id reason"))
		} else {
			reported = append(reported, r.pick("event latest_id order qty filled"))
		}
	}
	seen, stale := map[string]bool{}, map[string]bool{}
	for _, m := range d.After(0) {
		if id := m.Get(17); id != "" && seen[id] {
			c.t.Errorf("reports: %s got the ExecID %s twice", d.name, id)
		}
		seen[m.Get(17)] = true
		switch {
		case m.Type() == "h", m.Type() == "B", m.Has("150=F"):
		case outage && m.Has("150=8|103=8"):
			stale[m.Get(11)] = true
		case outage && m.Has("150=8") && strings.HasPrefix(m.Get(58), "halted: after an outage"):
			told = append(told, "rejected order "+m.Get(11)+" halted")
		case m.Type() == "9":
			reason, _, _ := strings.Cut(m.Get(58), ":")
			told = append(told, "rejected cancel "+m.Get(11)+" "+reason)
		case m.Has("150=0"):
			told = append(told, "accepted "+pickFields(m, 11, 37, 38, 14))
		case m.Has("150=4"), m.Has("150=C"):
			told = append(told, "cancelled "+pickFields(m, 11, 37, 38, 14))
		default:
			c.t.Errorf("refusals: %s got %s", d.name, m)
			return
		}
	}
	due := slices.DeleteFunc(slices.Clone(d.requests), func(id string) bool { return stale[id] })
	expectLines(c.t, "requests: those of "+d.name+" in orders.csv, against those sent", taken, due)
	expectLines(c.t, "reports: what "+d.name+" was told, against orders.csv", told, reported)
}

func (d *dealer) checkFills(c *cluster, trades []row) {
	c.t.Helper()
	var reported, told []string
	for _, r := range trades {
		if r["buyer"] == d.name {
			reported = append(reported, "1 "+r.pick("trade buy_id qty price amount fee"))
		}
		if r["seller"] == d.name {
			reported = append(reported, "2 "+r.pick("trade sell_id qty price amount fee"))
		}
	}
	filled := map[string]int{}
	for _, m := range d.Received("150=F") {
		told = append(told, pickFields(m, 54, 527, 11, 32, 31, 381, 12))
		qty, _ := strconv.Atoi(m.Get(32)) // A bad one differs from the report's.
		filled[m.Get(11)] += qty
		if m.Get(14) != strconv.Itoa(filled[m.Get(11)]) {
			c.t.Errorf("fills: those of %s come to %d at %s", d.name, filled[m.Get(11)], m)
			return
		}
	}
	expectLines(c.t, "fills: what "+d.name+" was told, against trades.csv", told, reported)
}

type sums map[string]decimal.Decimal

func (s sums) add(key string, amount decimal.Decimal) { s[key] = s[key].Add(amount) }

func (s sums) lines() (lines []string) {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		if !s[key].IsZero() {
			lines = append(lines, key+" "+s[key].String())
		}
	}
	return lines
}

func (b bundle) sum(name, by, column string) sums {
	b.c.t.Helper()
	s := sums{}
	for _, r := range b.rows(name) {
		s.add(r.pick(by), decimal.RequireFromString(r[column]))
	}
	return s
}

// checkMoney works out the settlement from what was told, and checks that what came in is what goes out.
func (f *floor) checkMoney(b bundle, o *office) {
	t, figure := f.c.t, decimal.RequireFromString
	t.Helper()
	deposits, obligations, fees, payments := sums{}, sums{}, sums{}, sums{}
	for _, d := range f.dealers {
		for _, m := range d.Received("150=F") {
			dollars, drams := figure(m.Get(32)), figure(m.Get(381)).Neg()
			if m.Get(54) == "2" {
				dollars, drams = dollars.Neg(), drams.Neg()
			}
			obligations.add(d.name+" USD", dollars)
			obligations.add(d.name+" AMD", drams)
			fees.add(d.name, figure(m.Get(12)))
		}
		for currency, amount := range funding {
			deposits.add(currency, figure(amount))
			payments.add(d.name+" "+currency+" settlement", figure(amount).Add(obligations[d.name+" "+currency]))
		}
	}
	if o != nil {
		in, out := o.total("deposit"), o.total("withdraw")
		deposits.add("AMD", in)
		payments.add(clerksMember+" AMD withdrawal", out)
		payments.add(clerksMember+" AMD settlement", in.Sub(out))
	}
	expectLines(t, "money: obligations", b.sum("obligations.csv", "member currency", "net").lines(), obligations.lines())
	expectLines(t, "money: fees", b.sum("fees.csv", "member", "amount").lines(), fees.lines())
	expectLines(t, "money: payments", b.sum("payments.csv", "member currency purpose", "amount").lines(), payments.lines())
	expectLines(t, "money: all payments, against all deposits", b.sum("payments.csv", "currency", "amount").lines(), deposits.lines())
}
