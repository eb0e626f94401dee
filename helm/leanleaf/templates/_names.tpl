{{/* Always holds "leanleaf", by which the LeanleafDown alert knows our targets. */}}
{{- define "leanleaf.name" -}}
{{- if contains "leanleaf" (trunc 40 .Release.Name) -}}
{{ .Release.Name | trunc 40 | trimSuffix "-" }}
{{- else -}}
{{ .Release.Name | trunc 31 | trimSuffix "-" }}-leanleaf
{{- end -}}
{{- end }}

{{- define "leanleaf.selector" -}}
app.kubernetes.io/name: leanleaf
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "leanleaf.labels" -}}
{{ include "leanleaf.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version }}
{{- end }}

{{/* Takes (list $ role), as do the templates of _config.tpl and _pod.tpl. */}}
{{- define "leanleaf.roleSelector" -}}
{{ include "leanleaf.selector" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* Takes (list $ suffix) and, optionally, more labels. */}}
{{- define "leanleaf.metadata" -}}
{{- $root := first . -}}
name: {{ include "leanleaf.name" $root }}-{{ index . 1 }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- $labels := include "leanleaf.labels" $root | fromYaml }}
  {{- range slice . 2 }}{{ $labels = merge $labels . }}{{ end }}
  {{- toYaml $labels | nindent 2 }}
{{- end }}
