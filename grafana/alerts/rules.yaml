groups:
  - name: leanleaf-daemons
    rules:
      - alert: LeanleafDown
        expr: up{job=~".*leanleaf.*"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer"
          runbook: docs/monitoring.md#leanleafdown
      - alert: LeanleafReloadRefused
        expr: |
          increase(leanleaf_config_reloads_total{result="refused"}[30m]) > 0
          and leanleaf_config_reloads_total > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} refused its new configuration"
          runbook: docs/monitoring.md#leanleafreloadrefused
      - alert: LeanleafLimitHit
        expr: increase(leanleaf_limits_hit_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is at its limit {{ $labels.limit }}"
          runbook: docs/monitoring.md#leanleaflimithit
      - alert: LeanleafKernelErrors
        expr: rate(leanleaf_netlink_errors_total[5m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The kernel of {{ $labels.instance }} keeps refusing changes"
          runbook: docs/monitoring.md#leanleafkernelerrors
      - alert: LeanleafKernelBacklog
        expr: leanleaf_kernel_backlog > 10000
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is behind in programming its kernel"
          runbook: docs/monitoring.md#leanleafkernelbacklog
  - name: leanleaf-sessions
    rules:
      - alert: LeanleafPeIsolated
        expr: leanleaf_bgp_sessions{role="pe", state="established"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has no session with a reflector"
          runbook: docs/monitoring.md#leanleafpeisolated
      - alert: LeanleafSessionDown
        expr: leanleaf_bgp_sessions{state="down"} > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has a session that stays down"
          runbook: docs/monitoring.md#leanleafsessiondown
      - alert: LeanleafSessionsFlapping
        expr: |
          increase(leanleaf_bgp_session_drops_total[15m])
          > 3 * clamp_min(sum without (state) (leanleaf_bgp_sessions), 1)
        labels: { severity: warning }
        annotations:
          summary: "The sessions of {{ $labels.instance }} keep dropping"
          runbook: docs/monitoring.md#leanleafsessionsflapping
      - alert: LeanleafMalformedUpdates
        expr: increase(leanleaf_bgp_malformed_updates_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "A peer sends {{ $labels.instance }} malformed updates"
          runbook: docs/monitoring.md#leanleafmalformedupdates
  - name: leanleaf-forwarding
    rules:
      - alert: LeanleafRelayLost
        expr: leanleaf_relays == 0 and max_over_time(leanleaf_relays[1d]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has no relay left for {{ $labels.vpn }}"
          runbook: docs/monitoring.md#leanleafrelaylost
      - alert: LeanleafRelayNotForwarding
        expr: increase(leanleaf_relay_failures_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} left a relay of {{ $labels.vpn }} that did not forward"
          runbook: docs/monitoring.md#leanleafrelaynotforwarding
      - alert: LeanleafCacheTooSmall
        expr: rate(leanleaf_evictions_total{reason="limit"}[5m]) > 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The cache of {{ $labels.vpn }} on {{ $labels.instance }} is too small for its traffic"
          runbook: docs/monitoring.md#leanleafcachetoosmall
      - alert: LeanleafPullsSlow
        expr: histogram_quantile(0.9, rate(leanleaf_pull_latency_seconds_bucket[5m])) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} waits long for the routes that it pulls"
          runbook: docs/monitoring.md#leanleafpullsslow
  - name: leanleaf-hosts
    rules:
      - alert: LeanleafHostFrozen
        expr: leanleaf_frozen > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} froze a MAC or IP of {{ $labels.vpn }} that kept moving"
          runbook: docs/monitoring.md#leanleafhostfrozen
      - alert: LeanleafAddressConflict
        expr: increase(leanleaf_conflicts_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Two hosts claim one address in {{ $labels.vpn }}, seen on {{ $labels.instance }}"
          runbook: docs/monitoring.md#leanleafaddressconflict
      - alert: LeanleafSourcesRefused
        expr: max by (job, vpn) (leanleaf_refused{role="reflector"}) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Policy refuses sources in {{ $labels.vpn }}"
          runbook: docs/monitoring.md#leanleafsourcesrefused
      - alert: LeanleafAdmissionStalled
        expr: |
          leanleaf_pending_sources > 0
          unless ignoring (vpn) increase(leanleaf_admission_latency_seconds_count[2m]) > 0
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: "New hosts of {{ $labels.vpn }} on {{ $labels.instance }} are not being admitted"
          runbook: docs/monitoring.md#leanleafadmissionstalled
      - alert: LeanleafCustomerDown
        expr: leanleaf_customers{state="down"} > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "A customer of {{ $labels.vpn }} has lost its link to {{ $labels.instance }}"
          runbook: docs/monitoring.md#leanleafcustomerdown
      - alert: LeanleafDrainForgotten
        expr: leanleaf_drains > 0
        for: 12h
        labels: { severity: info }
        annotations:
          summary: "A drain in {{ $labels.vpn }} on {{ $labels.instance }} has been in force for 12 hours"
          runbook: docs/monitoring.md#leanleafdrainforgotten
