{{- /* rules.yaml and dashboards/ are links into grafana/; helm package puts their content in the archive. */}}
{{- with .Values.monitoring }}
{{- if .podMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- include "leanleaf.metadata" (list $ "daemons" .podMonitor.labels) | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "leanleaf.selector" $ | nindent 6 }}
  podMetricsEndpoints:
    - port: http
      path: /actuator/prometheus
      interval: {{ .podMonitor.interval }}
      relabelings:
        {{- /* A series goes on when its pod is replaced. */}}
        - { action: replace, sourceLabels: [__meta_kubernetes_pod_node_name], targetLabel: instance }
        - { action: labeldrop, regex: pod }
{{- end }}
{{- if .rules.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "leanleaf.metadata" (list $ "alerts" .rules.labels) | nindent 2 }}
spec:
  {{- $.Files.Get "rules.yaml" | required "the chart's link rules.yaml leads nowhere" | nindent 2 }}
{{- end }}
{{- if .dashboards.enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "leanleaf.metadata" (list $ "dashboards" .dashboards.labels) | nindent 2 }}
data:
  {{- ($.Files.Glob "dashboards/*.json").AsConfig | nindent 2 }}
{{- end }}
{{- end }}
