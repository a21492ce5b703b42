package period

import (
	"fmt"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// Coverage says which days the period has.
func (r *Report) Coverage() string {
	first, last := r.days[0], r.days[len(r.days)-1]
	if len(r.days) == 1 {
		return fmt.Sprintf("One settled day: %s (day %d).", first.date, first.number)
	}
	return fmt.Sprintf("%d settled days, from %s (day %d) to %s (day %d).", len(r.days), first.date, first.number, last.date, last.number)
}

// Totals are a period in a few figures.
type Totals struct {
	Trades         int64          `json:"trades"`
	Turnover       session.Figure `json:"turnover"` // in drams
	Corrections    int            `json:"corrections"`
	FailedPayments int            `json:"failed_payments"`
	Alerts         int            `json:"alerts"`
	OpenAlerts     int            `json:"open_alerts"`
	Deals          int64          `json:"deals,omitempty"` // of dealers' clients
	StopOuts       int64          `json:"stop_outs,omitempty"`
}

// Totals sums the period up.
func (r *Report) Totals() Totals {
	t := Totals{
		Turnover: session.Figure(drams(r.turnover()).String()), Corrections: len(r.corrections), FailedPayments: len(r.failures.all),
		Alerts: len(r.alerts.all), OpenAlerts: r.alerts.open(),
	}
	for _, s := range r.instruments {
		t.Trades += s.all.trades
	}
	for _, a := range r.clients.accounts {
		t.Deals, t.StopOuts = t.Deals+a.deals, t.StopOuts+a.stopOuts
	}
	return t
}

func (t Totals) String() string {
	text := fmt.Sprintf("Trades: %s. Turnover: %s AMD. Corrections: %d. Failed payments: %d. Alerts: %d, with %d open.",
		money.Grouped(fmt.Sprint(t.Trades)), money.Grouped(string(t.Turnover)), t.Corrections, t.FailedPayments, t.Alerts, t.OpenAlerts)
	if t.Deals > 0 {
		text += fmt.Sprintf(" Deals of dealers' clients: %s. Stop-outs: %s.", money.Grouped(fmt.Sprint(t.Deals)), money.Grouped(fmt.Sprint(t.StopOuts)))
	}
	return text
}
