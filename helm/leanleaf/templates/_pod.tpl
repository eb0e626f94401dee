{{- define "leanleaf.podMetadata" -}}
{{- $values := (first .).Values -}}
labels:
  {{- include "leanleaf.roleSelector" . | nindent 2 }}
annotations:
  {{- /* Leaves out the VPNs, the clients and the secrets, which the daemons reload, so that those roll no pod. */}}
  checksum/settings: {{ include "leanleaf.fixedSettings" . | sha256sum | quote }}
  {{- with (get $values (last .)).podAnnotations }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{/* All of a pod's spec but its placement. */}}
{{- define "leanleaf.podSpec" -}}
{{- $root := first . }}
{{- $role := last . }}
{{- $values := $root.Values }}
{{- $own := get $values $role }}
{{- $secrets := include "leanleaf.secretSources" $root }}
{{- $exposed := or $values.api.exposed $values.monitoring.podMonitor.enabled -}}
hostNetwork: true
dnsPolicy: ClusterFirstWithHostNet
dnsConfig:
  options:
    {{- /* The reflectors' name is complete, and asked for every few seconds: skip the search list. */}}
    - { name: ndots, value: "1" }
automountServiceAccountToken: false
{{- /* A Service named leanleaf-* would set LEANLEAF_* variables, which the daemons read as keys. */}}
enableServiceLinks: false
{{- with $own.priorityClassName }}
priorityClassName: {{ . | quote }}
{{- end }}
{{- with $values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
containers:
  - name: {{ $role }}
    image: "{{ $values.image.repository }}:{{ $values.image.tag | default $root.Chart.AppVersion }}"
    imagePullPolicy: {{ $values.image.pullPolicy }}
    args: [{{ $role }}, --config, /etc/leanleaf/leanleaf.yaml]
    env:
      {{- range list "LEANLEAF_ROUTERID" "LEANLEAF_VTEP" (ternary "SERVER_ADDRESS" "" $exposed) | compact }}
      - name: {{ . }}
        valueFrom: { fieldRef: { fieldPath: status.hostIP } }
      {{- end }}
      - { name: SERVER_PORT, value: "{{ $values.api.port }}" }
      {{- /* For the commands of kubectl exec. */}}
      - { name: LEANLEAF_URL, value: "http://{{ $exposed | ternary "$(SERVER_ADDRESS)" "127.0.0.1" }}:{{ $values.api.port }}" }
      {{- with $own.env }}
      {{- toYaml . | nindent 6 }}
      {{- end }}
    ports:
      - { name: http, containerPort: {{ $values.api.port }} }
    {{- $get := dict "port" "http" }}
    {{- if not $exposed }}{{ $_ := set $get "host" "127.0.0.1" }}{{ end }}
    startupProbe:
      httpGet: {{ set $get "path" "/actuator/health/liveness" | toJson }}
      periodSeconds: 2
      failureThreshold: 60
    livenessProbe:
      httpGet: {{ set $get "path" "/actuator/health/liveness" | toJson }}
      periodSeconds: 10
      timeoutSeconds: 5
      failureThreshold: 6
    readinessProbe:
      httpGet: {{ set $get "path" "/actuator/health/readiness" | toJson }}
      periodSeconds: 5
      timeoutSeconds: 3
    resources:
      {{- toYaml $own.resources | nindent 6 }}
    securityContext:
      {{- /* Kubernetes gives added capabilities to no other user. */}}
      runAsUser: 0
      allowPrivilegeEscalation: false
      readOnlyRootFilesystem: true
      seccompProfile: { type: RuntimeDefault }
      capabilities:
        drop: [ALL]
        add: [NET_ADMIN, {{ eq $role "pe" | ternary "NET_RAW" "NET_BIND_SERVICE" }}]
    volumeMounts:
      - { name: config, mountPath: /etc/leanleaf, readOnly: true }
      - { name: tmp, mountPath: /tmp }
      {{- if $secrets }}
      - { name: secrets, mountPath: /etc/leanleaf-secrets, readOnly: true }
      {{- end }}
      {{- if $own.stateDir }}
      - { name: state, mountPath: /var/lib/leanleaf }
      {{- end }}
volumes:
  - name: config
    configMap: { name: {{ include "leanleaf.name" $root }}-{{ $role }} }
  {{- /* Netty unpacks its native library there. */}}
  - name: tmp
    emptyDir: { sizeLimit: 32Mi }
  {{- if $secrets }}
  - name: secrets
    projected:
      defaultMode: 256
      sources:
        {{- $secrets | trim | nindent 8 }}
  {{- end }}
  {{- with $own.stateDir }}
  - name: state
    hostPath: { path: {{ . | quote }}, type: DirectoryOrCreate }
  {{- end }}
{{- end }}

{{- define "leanleaf.secretSources" -}}
{{- range $file, $secret := dict "md5-key" .Values.md5Key "api-token" .Values.apiToken }}
{{- if or $secret.value $secret.existingSecret }}
- secret:
    name: {{ $secret.existingSecret | default (printf "%s-secrets" (include "leanleaf.name" $)) | quote }}
    items:
      - { key: {{ empty $secret.value | ternary $secret.key $file | quote }}, path: {{ $file }} }
{{- end }}
{{- end }}
{{- end }}
