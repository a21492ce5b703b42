package dealingmodel

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A line is a script's line. A word with no key, as in "phase trading", is under "".
type line struct {
	verb string
	keys map[string]string
}

func readLine(text string) line {
	text, _, _ = strings.Cut(text, "#")
	l := line{keys: map[string]string{}}
	for n, word := range strings.Fields(text) {
		key, value, paired := strings.Cut(word, "=")
		switch {
		case n == 0:
			l.verb = word
		case paired:
			l.keys[key] = value
		default:
			l.keys[""] = word
		}
	}
	return l
}

func (l line) String() string {
	text := l.verb
	for _, key := range slices.Sorted(maps.Keys(l.keys)) {
		text += " " + key + "=" + l.keys[key]
	}
	return text
}

func (l line) has(key string) bool      { return l.keys[key] != "" }
func (l line) number(key string) number { return decimal(l.keys[key]) }
func (l line) count(key string) int     { return l.number(key).count() }
func (l line) side() side               { return map[string]side{"buy": buy, "sell": sell}[l.keys["side"]] }

// compared has the events that the model predicts, each with its fields in the order in which the model gives them.
var compared = map[string][]string{
	"rejected":       {"reason"},
	"trade":          {"instrument", "price", "qty", "buyer", "seller", "buy_id", "sell_id"},
	"cancelled":      {"member", "id", "qty", "reason"},
	"balance":        {"member", "currency", "free", "held"},
	"deal":           {"member", "account", "instrument", "side", "qty", "amount", "profit", "commission", "cause"},
	"deal-cancelled": {"member", "account", "id", "qty", "reason"},
	"quote":          {"member", "account", "id", "instrument", "bid", "ask"},
	"margin-call":    {"member", "account", "equity", "margin"},
	"swap":           {"member", "account", "amount"},
	"compensation":   {"member", "account", "amount"},
	"account":        {"member", "account", "balance", "equity", "margin", "free_margin"},
}

var figures = strings.Fields("price free held amount profit commission bid ask equity margin balance free_margin")

func eventText(name string, values ...any) string {
	for n, key := range compared[name] {
		name += fmt.Sprintf(" %s=%v", key, values[n])
	}
	return name
}

// A printed event is one of the exchange's lines of JSON.
type printed map[string]any

func readEvent(data []byte) (p printed, err error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err = decoder.Decode(&p)
	return p, err
}

func (p printed) get(key string) string { return fmt.Sprint(p[key]) }

// texts returns those of the events that the model predicts, as it writes them.
func texts(events []printed) (list []string) {
	for _, p := range events {
		name, reason := p.get("event"), p.get("reason")
		if compared[name] == nil || name == "cancelled" && (reason == "expired" || reason == "suspended") {
			continue
		}
		var values []any
		for _, key := range compared[name] {
			if slices.Contains(figures, key) && p[key] != nil {
				values = append(values, decimal(p.get(key)))
			} else {
				values = append(values, p[key])
			}
		}
		list = append(list, eventText(name, values...))
	}
	return list
}
