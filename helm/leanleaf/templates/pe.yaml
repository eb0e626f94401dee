{{- $role := list . "pe" }}
{{- $values := .Values.pe }}
apiVersion: apps/v1
kind: DaemonSet
metadata:
  {{- include "leanleaf.metadata" $role | nindent 2 }}
spec:
  minReadySeconds: {{ $values.minReadySeconds }}
  updateStrategy:
    type: RollingUpdate
    {{- /* No surge: two agents must not program one kernel. */}}
    rollingUpdate: { maxSurge: 0, maxUnavailable: {{ toJson $values.maxUnavailable }} }
  selector:
    matchLabels:
      {{- include "leanleaf.roleSelector" $role | nindent 6 }}
  template:
    metadata:
      {{- include "leanleaf.podMetadata" $role | nindent 6 }}
    spec:
      nodeSelector:
        {{- merge (dict "kubernetes.io/os" "linux") $values.nodeSelector | toYaml | nindent 8 }}
      tolerations:
        {{- toYaml $values.tolerations | nindent 8 }}
      affinity:
        nodeAffinity:
          {{- /* A PE and a reflector would both claim the VXLAN port and the devices' names. */}}
          requiredDuringSchedulingIgnoredDuringExecution:
            nodeSelectorTerms:
              - matchExpressions:
                  - key: {{ .Values.reflector.nodeLabel.key | quote }}
                    operator: NotIn
                    values: [{{ .Values.reflector.nodeLabel.value | quote }}]
      {{- include "leanleaf.podSpec" $role | nindent 6 }}
