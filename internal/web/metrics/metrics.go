// Package metrics is what a node tells Prometheus. No member is named, and none of its figures is given.
package metrics

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/host/version"
	"github.com/luma-fx/luma/internal/machine/keeper"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// Metrics counts what a node applies. It is a venue.Observer.
type Metrics struct {
	registry *prometheus.Registry

	orders, trades prometheus.Counter
	refusals       *prometheus.CounterVec
	commits        prometheus.Histogram
	phase          prometheus.Gauge

	batch struct{ orders, trades int } // added once a batch, since a shared counter is slow
}

// New returns metrics that have counted nothing.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	with := promauto.With(registry)
	prometheus.WrapRegistererWithPrefix("luma_", registry).MustRegister(
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with.NewGauge(prometheus.GaugeOpts{
		Name: "luma_build_info", Help: "The release.", ConstLabels: prometheus.Labels{"version": version.String()},
	}).Set(1)
	m := &Metrics{
		registry: registry,
		orders:   with.NewCounter(prometheus.CounterOpts{Name: "luma_orders_total", Help: "Orders accepted."}),
		trades:   with.NewCounter(prometheus.CounterOpts{Name: "luma_trades_total", Help: "Trades made."}),
		refusals: with.NewCounterVec(prometheus.CounterOpts{
			Name: "luma_refusals_total", Help: "Commands refused by the rules.",
		}, []string{"reason"}),
		commits: with.NewHistogram(prometheus.HistogramOpts{
			Name: "luma_commit_seconds", Help: "From this node's proposing a batch until it is committed.",
			Buckets: prometheus.ExponentialBuckets(0.0001, 2, 16),
		}),
		phase: with.NewGauge(prometheus.GaugeOpts{
			Name: "luma_phase", Help: "0 idle, 1 pre-trading, 2 trading, 3 post-trading, 4 closed.",
		}),
	}
	m.refusals.WithLabelValues(string(session.ReasonFunds)) // so that the family is there before the first refusal
	return m
}

// Recorded counts a command's events.
func (m *Metrics) Recorded(_ *session.Exchange, r *journal.Record) {
	for _, event := range r.Events {
		switch e := event.(type) {
		case *session.Accepted:
			m.batch.orders++
		case *session.Trade:
			m.batch.trades++
		case *session.Rejected:
			m.refusals.WithLabelValues(string(e.Reason)).Inc()
		}
	}
}

// Applied publishes a batch's counts.
func (m *Metrics) Applied(x *session.Exchange, _ session.Time) {
	m.orders.Add(float64(m.batch.orders))
	m.trades.Add(float64(m.batch.trades))
	m.batch.orders, m.batch.trades = 0, 0
	m.Restored(x)
}

// Restored publishes the phase.
func (m *Metrics) Restored(x *session.Exchange) { m.phase.Set(float64(x.Phase())) }

// Committed notes how long a batch took.
func (m *Metrics) Committed(took time.Duration) { m.commits.Observe(took.Seconds()) }

// A Node is what is asked at each scrape.
type Node interface {
	Status() replication.Status
	Stats() gateway.Stats
	CertificateExpiry() time.Time
	WrongPasswords() uint64
	Checkpoints() uint64
	Health() map[replication.NodeID]keeper.Health
	// AlarmCounts returns how many alarms there are of each kind, none included.
	AlarmCounts() map[string]int
}

// Handler serves the metrics of a node. Call it once.
func (m *Metrics) Handler(n Node) http.Handler {
	m.registry.MustRegister(prometheus.CollectorFunc(func(out chan<- prometheus.Metric) { collect(n, out) }))
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4})
}

func collect(n Node, out chan<- prometheus.Metric) {
	send := func(name, help string, kind prometheus.ValueType, value float64, labels prometheus.Labels) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("luma_"+name, help, nil, labels), kind, value)
	}
	const gauge, counter = prometheus.GaugeValue, prometheus.CounterValue
	one := map[bool]float64{true: 1}
	status, stats := n.Status(), n.Stats()
	send("ready", "Whether this node has a quorum and is caught up.", gauge, one[status.Ready], nil)
	send("leader", "Whether this node leads.", gauge, one[status.Leader == status.ID], nil)
	send("term", "The Raft term, which rises with each election.", gauge, float64(status.Term), nil)
	send("election_seconds", "How long this node waits for a leader.", gauge, status.Election.Seconds(), nil)
	send("applied_batches_total", "Batches applied.", counter, float64(status.Applied), nil)
	send("checkpoints_total", "Checkpoints written.", counter, float64(n.Checkpoints()), nil)
	for _, member := range status.Members {
		node := prometheus.Labels{"node": strconv.FormatUint(member.ID, 10)}
		send("node_live", "Whether a node has been heard lately.", gauge, one[member.Live], node)
		send("node_lag_batches", "Batches since a node last said what it had applied.", gauge, float64(member.Lag), node)
	}
	send("fix_sessions", "FIX sessions logged on here.", gauge, float64(stats.Sessions), nil)
	send("fix_failed_logons_total", "Wrong passwords and unknown traders.", counter, float64(stats.FailedLogons), nil)
	send("fix_rate_refusals_total", "Messages over a rate limit.", counter, float64(stats.RateRefusals), nil)
	send("fix_slow_consumers_total", "Connections dropped for not reading.", counter, float64(stats.SlowConsumers), nil)
	send("http_failed_logins_total", "Wrong passwords and unknown logins over HTTP.", counter, float64(n.WrongPasswords()), nil)
	send("certificate_expiry_seconds", "When this node's certificate ends.", gauge, float64(n.CertificateExpiry().Unix()), nil)
	health := n.Health()[status.ID]
	for _, s := range health.Space {
		volume := prometheus.Labels{"volume": s.Volume}
		send("disk_free_bytes", "Room on the disk of one of the node's folders.", gauge, float64(s.Free), volume)
		send("disk_size_bytes", "The size of that disk.", gauge, float64(s.Size), volume)
	}
	send("lost_journals", "Days of which this node has no sound copy.", gauge, float64(len(health.Lost)), nil)
	send("scrubbed_seconds", "When the archive last passed a scrub.", gauge, float64(max(health.Scrubbed.Unix(), 0)), nil)
	for kind, count := range n.AlarmCounts() {
		send("alarms", "Things that need the operator.", gauge, float64(count), prometheus.Labels{"kind": kind})
	}
}
