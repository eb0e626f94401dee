{{/* The keys below "leanleaf" whose change rolls the pods. */}}
{{- define "leanleaf.fixedSettings" -}}
{{- $root := first . }}
{{- $role := last . }}
{{- $values := $root.Values }}
{{- $reflectors := printf "%s-reflector.%s.svc.%s" (include "leanleaf.name" $root) $root.Release.Namespace $values.clusterDomain }}
{{- $own := dict "asn" $values.asn "vxlan" (deepCopy $values.vxlan) "bgp" (dict "reflectors" (list $reflectors)) }}
{{- if or $values.md5Key.value $values.md5Key.existingSecret }}
{{- $_ := set $own.bgp "md5-key-file" "/etc/leanleaf-secrets/md5-key" }}
{{- end }}
{{- if or $values.apiToken.value $values.apiToken.existingSecret }}
{{- $_ := set $own "api" (dict "token-file" "/etc/leanleaf-secrets/api-token") }}
{{- end }}
{{- if and (eq $role "pe") $values.pe.stateDir }}
{{- $_ := set $own "state-dir" "/var/lib/leanleaf" }}
{{- end }}
{{- mergeOverwrite $own (deepCopy $values.config) (deepCopy (get $values $role).config) | toYaml }}
{{- end }}

{{/* A daemon's file. Its router id and VTEP come from the pod's environment. */}}
{{- define "leanleaf.configFile" -}}
{{- $values := (first .).Values }}
{{- $settings := include "leanleaf.fixedSettings" . | fromYaml }}
{{- $vpns := list }}
{{- if eq (last .) "reflector" }}
{{- $_ := set $settings.bgp "clients" $values.nodeCidrs }}
{{- range $values.vpns }}
{{- $vpns = append $vpns (pick . "name" "vni" "route-target" "pins" "pinned-only" "macs-per-pe") }}
{{- end }}
{{- else }}
{{- range $values.vpns }}
{{- $vpns = append $vpns (omit . "attachment" "pins" "pinned-only" "macs-per-pe") }}
{{- end }}
{{- end }}
{{- dict "leanleaf" (set $settings "vpns" $vpns) | toYaml }}
{{- end }}

{{/* What the schema cannot say. A PE would refuse such a file, but only once it is deployed. */}}
{{- define "leanleaf.checkVpns" -}}
{{- $seen := dict }}
{{- range .Values.vpns }}
{{- range list (printf "name %s" .name) (printf "vni %d" (int .vni)) }}
{{- if hasKey $seen . }}{{ fail (printf "vpns: two entries have the %s" .) }}{{ end }}
{{- $_ := set $seen . true }}
{{- end }}
{{- end }}
{{- end }}
