# Prometheus alert rules for a scrape job named "luma". Fit the thresholds to your hardware.
groups:
  - name: luma
    rules:
      - alert: LumaExchangeDown
        expr: absent(luma_ready == 1)
        for: 15s
        labels: {severity: page}
        annotations:
          summary: No node has a quorum, so nobody can trade.

      - alert: LumaNodeDown
        expr: up{job="luma"} == 0 or luma_ready == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.instance }} does not serve. Its last log line says why."

      - alert: LumaIntegrity
        expr: max by (kind) (luma_alarms{kind=~"divergence|unreconciled|clock"}) > 0
        labels: {severity: page}
        annotations:
          summary: "The alarm {{ $labels.kind }} is raised: see 'luma status'."

      - alert: LumaNeedsTheOperator
        expr: max by (kind) (luma_alarms{kind=~"payment_failed|claim|key_reset|close_out_blocked|close_out_overdue|close_out_unfunded|negative_portfolio|dealing_no_cover|dealing_unfunded|damage|disk|certificate"}) > 0
        for: 1m
        labels: {severity: ticket}
        annotations:
          summary: "The alarm {{ $labels.kind }} is raised: see 'luma status'."

      - alert: LumaNodeLags
        expr: min by (node) (luma_node_lag_batches and on (instance) luma_ready == 1) > 10000
        for: 2m
        labels: {severity: ticket}
        annotations:
          summary: "Node {{ $labels.node }} is {{ $value }} batches behind."

      - alert: LumaSlowCommits
        expr: histogram_quantile(0.99, rate(luma_commit_seconds_bucket[5m])) > 0.05
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: "One commit in a hundred on {{ $labels.instance }} takes over 50 ms. Check the disks and the network."

      - alert: LumaFrequentElections
        expr: max(delta(luma_term[15m])) > 5
        labels: {severity: ticket}
        annotations:
          summary: The leader keeps changing. Check the network and the hosts' load.

      - alert: LumaFailedLogons
        expr: sum(increase(luma_fix_failed_logons_total[5m])) > 20
        labels: {severity: ticket}
        annotations:
          summary: Many FIX logons fail. The nodes' logs name their addresses.

      - alert: LumaWrongPasswords
        expr: luma_alarms{kind="wrong_passwords"} > 0
        labels: {severity: ticket}
        annotations:
          summary: "{{ $labels.instance }} is given wrong passwords over HTTP. Its log names the addresses."

      - alert: LumaCertificateEnds
        expr: luma_certificate_expiry_seconds - time() < 30 * 24 * 3600
        labels: {severity: ticket}
        annotations:
          summary: "The certificate of {{ $labels.instance }} ends within 30 days: run 'luma certificates renew'."
