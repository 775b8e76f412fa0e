# Example alert rules for a venue that Prometheus scrapes as the job `cedola`. See docs/monitoring.md.
# The thresholds suit a venue on cores of its own; set them from your own figures.
groups:
  - name: cedola
    rules:
      - alert: CedolaDown
        expr: up{job="cedola"} == 0
        for: 30s
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} does not answer. Its log says why it stopped."

      - alert: CedolaUnhealthy
        expr: cedola_healthy == 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: "/health on {{ $labels.instance }} names what is wrong."

      - alert: CedolaReleaseStalled
        expr: cedola_release_wait_seconds > 1
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.segment }} has waited {{ $value | humanizeDuration }} for its disk, and members hear nothing."

      - alert: CedolaDiskLow
        expr: cedola_disk_free_bytes < cedola_disk_low_bytes
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.segment }} has {{ $value | humanize1024 }}B left. The venue halts when the disk is full."

      - alert: CedolaDiskFilling
        expr: predict_linear(cedola_disk_free_bytes[1h], 8 * 3600) < 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: "At this pace the disk of {{ $labels.segment }} is full within eight hours."

      - alert: CedolaRingBackedUp
        expr: min_over_time(cedola_ring_depth[1m]) > 100
        labels: { severity: page }
        annotations:
          summary: "The matcher of {{ $labels.segment }} does not keep up with its {{ $labels.ring }} ring."

      - alert: CedolaSlowMatching
        expr: histogram_quantile(0.99, rate(cedola_latency_seconds_bucket{stage=~"ring|match"}[5m])) > 0.001
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: "One command in 100 spends {{ $value | humanizeDuration }} in the {{ $labels.stage }} stage of {{ $labels.segment }}."

      - alert: CedolaSlowRelease
        expr: histogram_quantile(0.99, rate(cedola_latency_seconds_bucket{stage="release"}[5m])) > 0.1
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: "The disk of {{ $labels.segment }} is slow to sync."

      - alert: CedolaManyRejections
        expr: >-
          sum without (reason) (rate(cedola_rejections_total[5m]))
          > 1 + 0.1 * sum without (from) (rate(cedola_commands_total[5m]))
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.segment }} rejects {{ $value | humanize }} requests a second."

      - alert: CedolaCircuitBreaker
        expr: increase(cedola_halts_total[5m]) > 0
        labels: { severity: ticket }
        annotations:
          summary: "An instrument of {{ $labels.segment }} has been halted."

      - alert: CedolaMembersLost
        expr: cedola_connections{protocol!="console"} < 0.5 * max_over_time(cedola_connections[5m]) - 1
        labels: { severity: ticket }
        annotations:
          summary: "More than half of the {{ $labels.protocol }} logins have gone in five minutes."

      - alert: CedolaConsoleBehind
        expr: min_over_time(cedola_journal_lag_records{stage="console"}[1m]) > 100000
        labels: { severity: ticket }
        annotations:
          summary: "The console is {{ $value | humanize }} records behind {{ $labels.segment }}."

      - alert: CedolaConsoleLoginsFailing
        expr: increase(cedola_console_logins_total{outcome="refused"}[10m]) > 20
        labels: { severity: ticket }
        annotations:
          summary: "Console logins are failing. The log has the users and addresses."
