{{- range $vpn := .Values.vpns }}
{{- if hasKey $vpn "attachment" }}
{{- $ipam := $vpn.attachment.ipam | default (dict "type" "static") }}
{{- $plugin := dict "cniVersion" "0.4.0" "name" $vpn.name "type" "bridge" "bridge" (printf "br%d" (int $vpn.vni)) "mtu" $.Values.vxlan.mtu "ipam" $ipam }}
{{- $_ := set $plugin "capabilities" (dict "mac" true "ips" (eq (toString $ipam.type) "static")) }}
{{- range $vpn.attachment.namespaces | default (list $.Release.Namespace) }}
---
apiVersion: k8s.cni.cncf.io/v1
kind: NetworkAttachmentDefinition
metadata:
  name: {{ $vpn.name | quote }}
  namespace: {{ . | quote }}
  labels:
    {{- include "leanleaf.labels" $ | nindent 4 }}
spec:
  config: |
    {{- toPrettyJson $plugin | nindent 4 }}
{{- end }}
{{- end }}
{{- end }}
