{{- $role := list . "reflector" }}
{{- $values := .Values.reflector }}
apiVersion: v1
kind: Service
metadata:
  {{- include "leanleaf.metadata" $role | nindent 2 }}
spec:
  clusterIP: None
  {{- /* A reflector needs its sessions to become ready, and must stay a peer while it restarts. */}}
  publishNotReadyAddresses: true
  selector:
    {{- include "leanleaf.roleSelector" $role | nindent 4 }}
  ports:
    - { name: bgp, port: {{ include "leanleaf.fixedSettings" $role | fromYaml | dig "bgp" "port" 179 }} }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "leanleaf.metadata" $role | nindent 2 }}
spec:
  serviceName: {{ include "leanleaf.name" . }}-reflector
  replicas: {{ $values.replicas }}
  {{- /* They start together; an upgrade still replaces one at a time. */}}
  podManagementPolicy: Parallel
  minReadySeconds: {{ $values.minReadySeconds }}
  selector:
    matchLabels:
      {{- include "leanleaf.roleSelector" $role | nindent 6 }}
  template:
    metadata:
      {{- include "leanleaf.podMetadata" $role | nindent 6 }}
    spec:
      nodeSelector:
        {{- merge (dict $values.nodeLabel.key $values.nodeLabel.value "kubernetes.io/os" "linux") $values.nodeSelector | toYaml | nindent 8 }}
      tolerations:
        {{- prepend $values.tolerations (dict "key" $values.nodeLabel.key "operator" "Exists") | toYaml | nindent 8 }}
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels:
                  {{- include "leanleaf.selector" . | nindent 18 }}
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: topology.kubernetes.io/zone
                labelSelector:
                  matchLabels:
                    {{- include "leanleaf.roleSelector" $role | nindent 20 }}
      {{- include "leanleaf.podSpec" $role | nindent 6 }}
{{- if $values.disruptionBudget }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "leanleaf.metadata" $role | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "leanleaf.roleSelector" $role | nindent 6 }}
{{- end }}
