# promtool test rules rules_test.yaml
# Each alert fires for the instance "bad", and not for a near miss.
rule_files: [rules.yaml]
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="leanleaf",instance="bad"}', values: 0x10 }
      - { series: 'up{job="leanleaf",instance="good"}', values: 1x3 0 1x6 }
      - { series: 'up{job="other",instance="other"}', values: 0x10 }
    alert_rule_test:
      - alertname: LeanleafDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, job: leanleaf, instance: bad }
            exp_annotations:
              summary: bad does not answer
              runbook: docs/monitoring.md#leanleafdown
  - interval: 1m
    input_series:
      - { series: 'leanleaf_config_reloads_total{job="leanleaf",instance="bad",role="pe",result="refused"}', values: 0 0 1x8 }
      - { series: 'leanleaf_config_reloads_total{job="leanleaf",instance="good",role="pe",result="refused"}', values: 0 0 1x5 0x2 }
      - { series: 'leanleaf_config_reloads_total{job="leanleaf",instance="bad",role="pe",result="applied"}', values: 0 1x9 }
      - { series: 'leanleaf_config_reloads_total{job="leanleaf",instance="good",role="pe",result="applied"}', values: 0 1x9 }
    alert_rule_test:
      - alertname: LeanleafReloadRefused
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, result: refused }
            exp_annotations:
              summary: bad refused its new configuration
              runbook: docs/monitoring.md#leanleafreloadrefused
  - interval: 1m
    input_series:
      - { series: 'leanleaf_limits_hit_total{job="leanleaf",instance="bad",role="pe",limit="macs-per-port"}', values: 0x3 7x6 }
      - { series: 'leanleaf_limits_hit_total{job="leanleaf",instance="good",role="pe",limit="macs-per-port"}', values: 7x10 }
    alert_rule_test:
      - alertname: LeanleafLimitHit
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, limit: macs-per-port }
            exp_annotations:
              summary: bad is at its limit macs-per-port
              runbook: docs/monitoring.md#leanleaflimithit
  - interval: 1m
    input_series:
      - { series: 'leanleaf_netlink_errors_total{job="leanleaf",instance="bad",role="pe"}', values: 0+3x20 }
      - { series: 'leanleaf_netlink_errors_total{job="leanleaf",instance="good",role="pe"}', values: 0x12 9x7 }
    alert_rule_test:
      - alertname: LeanleafKernelErrors
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe }
            exp_annotations:
              summary: The kernel of bad keeps refusing changes
              runbook: docs/monitoring.md#leanleafkernelerrors
  - interval: 1m
    input_series:
      - { series: 'leanleaf_kernel_backlog{job="leanleaf",instance="bad",role="pe"}', values: 50000x10 }
      - { series: 'leanleaf_kernel_backlog{job="leanleaf",instance="good",role="pe"}', values: 0x7 900000 900000 20 }
    alert_rule_test:
      - alertname: LeanleafKernelBacklog
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe }
            exp_annotations:
              summary: bad is behind in programming its kernel
              runbook: docs/monitoring.md#leanleafkernelbacklog
  - interval: 1m
    input_series:
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="bad",role="pe",state="established"}', values: 0x10 }
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="good",role="pe",state="established"}', values: 1x10 }
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="rr",role="reflector",state="established"}', values: 0x10 }
    alert_rule_test:
      - alertname: LeanleafPeIsolated
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, job: leanleaf, instance: bad, role: pe, state: established }
            exp_annotations:
              summary: bad has no session with a reflector
              runbook: docs/monitoring.md#leanleafpeisolated
  - interval: 1m
    input_series:
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="bad",role="pe",state="down"}', values: 1x15 }
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="good",role="pe",state="down"}', values: 0x9 1x5 }
    alert_rule_test:
      - alertname: LeanleafSessionDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, state: down }
            exp_annotations:
              summary: bad has a session that stays down
              runbook: docs/monitoring.md#leanleafsessiondown
  - interval: 1m
    input_series:
      - { series: 'leanleaf_bgp_session_drops_total{job="leanleaf",instance="bad",role="pe"}', values: 0+1x15 }
      - { series: 'leanleaf_bgp_session_drops_total{job="leanleaf",instance="good",role="pe"}', values: 0+5x15 }
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="bad",role="pe",state="established"}', values: 2x15 }
      - { series: 'leanleaf_bgp_sessions{job="leanleaf",instance="good",role="pe",state="established"}', values: 100x15 }
    alert_rule_test:
      - alertname: LeanleafSessionsFlapping
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe }
            exp_annotations:
              summary: The sessions of bad keep dropping
              runbook: docs/monitoring.md#leanleafsessionsflapping
  - interval: 1m
    input_series:
      - { series: 'leanleaf_bgp_malformed_updates_total{job="leanleaf",instance="bad",role="pe"}', values: 0x3 1x6 }
      - { series: 'leanleaf_bgp_malformed_updates_total{job="leanleaf",instance="good",role="pe"}', values: 4x10 }
    alert_rule_test:
      - alertname: LeanleafMalformedUpdates
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe }
            exp_annotations:
              summary: A peer sends bad malformed updates
              runbook: docs/monitoring.md#leanleafmalformedupdates
  - interval: 1m
    input_series:
      - { series: 'leanleaf_relays{job="leanleaf",instance="bad",role="pe",vpn="blue"}', values: 2 1 0x8 }
      - { series: 'leanleaf_relays{job="leanleaf",instance="good",role="pe",vpn="blue"}', values: 0x10 }
    alert_rule_test:
      - alertname: LeanleafRelayLost
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, vpn: blue }
            exp_annotations:
              summary: bad has no relay left for blue
              runbook: docs/monitoring.md#leanleafrelaylost
  - interval: 1m
    input_series:
      - { series: 'leanleaf_relay_failures_total{job="leanleaf",instance="bad",role="pe",vpn="blue"}', values: 0x3 1x6 }
      - { series: 'leanleaf_relay_failures_total{job="leanleaf",instance="good",role="pe",vpn="blue"}', values: 1x10 }
    alert_rule_test:
      - alertname: LeanleafRelayNotForwarding
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, vpn: blue }
            exp_annotations:
              summary: bad left a relay of blue that did not forward
              runbook: docs/monitoring.md#leanleafrelaynotforwarding
  - interval: 1m
    input_series:
      - { series: 'leanleaf_evictions_total{job="leanleaf",instance="bad",role="pe",reason="limit",vpn="blue"}', values: 0+600x20 }
      - { series: 'leanleaf_evictions_total{job="leanleaf",instance="good",role="pe",reason="limit",vpn="blue"}', values: 0+6x20 }
      - { series: 'leanleaf_evictions_total{job="leanleaf",instance="good",role="pe",reason="idle",vpn="blue"}', values: 0+600x20 }
    alert_rule_test:
      - alertname: LeanleafCacheTooSmall
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, vpn: blue, reason: limit }
            exp_annotations:
              summary: The cache of blue on bad is too small for its traffic
              runbook: docs/monitoring.md#leanleafcachetoosmall
  - interval: 1m
    input_series:
      - { series: 'leanleaf_pull_latency_seconds_bucket{job="leanleaf",instance="bad",role="pe",le="0.01"}', values: 0+10x15 }
      - { series: 'leanleaf_pull_latency_seconds_bucket{job="leanleaf",instance="good",role="pe",le="0.01"}', values: 0+99x15 }
      - { series: 'leanleaf_pull_latency_seconds_bucket{job="leanleaf",instance="bad",role="pe",le="1.0"}', values: 0+100x15 }
      - { series: 'leanleaf_pull_latency_seconds_bucket{job="leanleaf",instance="good",role="pe",le="1.0"}', values: 0+100x15 }
      - { series: 'leanleaf_pull_latency_seconds_bucket{job="leanleaf",instance="bad",role="pe",le="+Inf"}', values: 0+100x15 }
      - { series: 'leanleaf_pull_latency_seconds_bucket{job="leanleaf",instance="good",role="pe",le="+Inf"}', values: 0+100x15 }
    alert_rule_test:
      - alertname: LeanleafPullsSlow
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe }
            exp_annotations:
              summary: bad waits long for the routes that it pulls
              runbook: docs/monitoring.md#leanleafpullsslow
  - interval: 1m
    input_series:
      - { series: 'leanleaf_frozen{job="leanleaf",instance="bad",role="pe",vpn="blue"}', values: 0 1x4 }
      - { series: 'leanleaf_frozen{job="leanleaf",instance="good",role="pe",vpn="blue"}', values: 1 0x4 }
    alert_rule_test:
      - alertname: LeanleafHostFrozen
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, vpn: blue }
            exp_annotations:
              summary: bad froze a MAC or IP of blue that kept moving
              runbook: docs/monitoring.md#leanleafhostfrozen
  - interval: 1m
    input_series:
      - { series: 'leanleaf_conflicts_total{job="leanleaf",instance="bad",role="pe",kind="ip",vpn="blue"}', values: 0x3 1x6 }
      - { series: 'leanleaf_conflicts_total{job="leanleaf",instance="good",role="pe",kind="ip",vpn="blue"}', values: 2x10 }
    alert_rule_test:
      - alertname: LeanleafAddressConflict
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, vpn: blue, kind: ip }
            exp_annotations:
              summary: Two hosts claim one address in blue, seen on bad
              runbook: docs/monitoring.md#leanleafaddressconflict
  - interval: 1m
    input_series:
      - { series: 'leanleaf_refused{job="leanleaf",instance="rr1",role="reflector",vpn="blue"}', values: 1x5 }
      - { series: 'leanleaf_refused{job="leanleaf",instance="rr2",role="reflector",vpn="blue"}', values: 1x5 }
      - { series: 'leanleaf_refused{job="leanleaf",instance="rr1",role="reflector",vpn="red"}', values: 0x5 }
    alert_rule_test:
      - alertname: LeanleafSourcesRefused
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, vpn: blue }
            exp_annotations:
              summary: Policy refuses sources in blue
              runbook: docs/monitoring.md#leanleafsourcesrefused
  - interval: 1m
    input_series:
      - { series: 'leanleaf_pending_sources{job="leanleaf",instance="bad",role="pe",vpn="blue"}', values: 2x10 }
      - { series: 'leanleaf_pending_sources{job="leanleaf",instance="good",role="pe",vpn="blue"}', values: 2x10 }
      - { series: 'leanleaf_admission_latency_seconds_count{job="leanleaf",instance="bad",role="pe"}', values: 5x10 }
      - { series: 'leanleaf_admission_latency_seconds_count{job="leanleaf",instance="good",role="pe"}', values: 0+9x10 }
    alert_rule_test:
      - alertname: LeanleafAdmissionStalled
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: critical, job: leanleaf, instance: bad, role: pe, vpn: blue }
            exp_annotations:
              summary: New hosts of blue on bad are not being admitted
              runbook: docs/monitoring.md#leanleafadmissionstalled
  - interval: 1m
    input_series:
      - { series: 'leanleaf_customers{job="leanleaf",instance="bad",role="pe",state="down",vpn="blue"}', values: 1x10 }
      - { series: 'leanleaf_customers{job="leanleaf",instance="good",role="pe",state="down",vpn="blue"}', values: 0x10 }
      - { series: 'leanleaf_customers{job="leanleaf",instance="good",role="pe",state="standby",vpn="blue"}', values: 1x10 }
    alert_rule_test:
      - alertname: LeanleafCustomerDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: leanleaf, instance: bad, role: pe, vpn: blue, state: down }
            exp_annotations:
              summary: A customer of blue has lost its link to bad
              runbook: docs/monitoring.md#leanleafcustomerdown
  - interval: 1m
    input_series:
      - { series: 'leanleaf_drains{job="leanleaf",instance="bad",role="pe",vpn="blue"}', values: 1x730 }
      - { series: 'leanleaf_drains{job="leanleaf",instance="good",role="pe",vpn="blue"}', values: 0x600 1x129 }
    alert_rule_test:
      - alertname: LeanleafDrainForgotten
        eval_time: 730m
        exp_alerts:
          - exp_labels: { severity: info, job: leanleaf, instance: bad, role: pe, vpn: blue }
            exp_annotations:
              summary: A drain in blue on bad has been in force for 12 hours
              runbook: docs/monitoring.md#leanleafdrainforgotten
