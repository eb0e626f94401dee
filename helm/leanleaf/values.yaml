# docs/kubernetes.md explains these values, and docs/configuration.md the daemons' keys.

image:
  # Build it with bin/image, and push it to a registry of yours.
  repository: leanleaf
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

clusterDomain: cluster.local

asn: 65000

# The prefixes of the nodes' addresses. The reflectors accept no PE until this is set.
nodeCidrs: []

vxlan:
  # Choose another if the cluster's CNI uses this one.
  port: 4789
  # Of the tunnels and the pods' interfaces: at most the nodes' MTU less 50.
  mtu: 1450

# Entries of the daemons' leanleaf.vpns, each with an optional attachment for Multus.
vpns: []
#  - name: blue
#    vni: 100
#    attachment:
#      namespaces: [shop]
#      ipam: { type: whereabouts, range: 10.100.0.0/16 }

# Give each secret as a value, or as a key of a Secret that exists.
md5Key:
  value: ""
  existingSecret: ""
  key: md5-key
apiToken:
  value: ""
  existingSecret: ""
  key: api-token

api:
  port: 8179
  # Listen on the node's address, not on its loopback. The PodMonitor implies it.
  exposed: false

# More keys below "leanleaf", for both daemons. reflector.config and pe.config override them.
config: {}

reflector:
  replicas: 2
  # Nodes with this label run reflectors, and no PE. A taint with its key is tolerated.
  nodeLabel:
    key: leanleaf.io/role
    value: reflector
  # Time for the PEs to return to a restarted reflector before the next one stops.
  minReadySeconds: 30
  disruptionBudget: true
  config: {}
  # Raise the memory with the table: docs/performance.md has its cost a route.
  resources:
    requests: { cpu: 250m, memory: 384Mi }
    limits: { memory: 2Gi }
  priorityClassName: system-cluster-critical
  nodeSelector: {}
  tolerations: []
  podAnnotations: {}
  env: []

pe:
  maxUnavailable: 1
  minReadySeconds: 5
  # A directory of the node that keeps drains over a reboot; "" for none.
  stateDir: /var/lib/leanleaf
  config: {}
  resources:
    requests: { cpu: 50m, memory: 160Mi }
    limits: { memory: 512Mi }
  priorityClassName: system-node-critical
  nodeSelector: {}
  tolerations:
    - operator: Exists
  podAnnotations: {}
  env: []

# The first two need the Prometheus Operator, the third Grafana's dashboard sidecar.
monitoring:
  podMonitor:
    enabled: false
    interval: 15s
    labels: {}
  rules:
    enabled: false
    labels: {}
  dashboards:
    enabled: false
    labels:
      grafana_dashboard: "1"
