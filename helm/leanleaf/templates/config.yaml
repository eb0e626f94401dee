{{- include "leanleaf.checkVpns" . }}
{{- range $role := list "reflector" "pe" }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "leanleaf.metadata" (list $ $role) | nindent 2 }}
data:
  leanleaf.yaml: |
    {{- include "leanleaf.configFile" (list $ $role) | nindent 4 }}
{{- end }}
