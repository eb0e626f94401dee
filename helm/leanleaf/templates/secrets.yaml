{{- if or .Values.md5Key.value .Values.apiToken.value }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "leanleaf.metadata" (list . "secrets") | nindent 2 }}
data:
  {{- with .Values.md5Key.value }}
  md5-key: {{ b64enc . | quote }}
  {{- end }}
  {{- with .Values.apiToken.value }}
  api-token: {{ b64enc . | quote }}
  {{- end }}
{{- end }}
