# Every feature of the chart at once. The lab's tests run a fabric from these values.
image:
  repository: localhost/leanleaf
  tag: lab
  pullPolicy: Never
  pullSecrets: [registry-login]
asn: 4200000000
nodeCidrs: [192.0.2.0/24]
vxlan:
  port: 4790
  mtu: 1500
vpns:
  - name: blue
    vni: 100
    route-target: "65000:10"
    ports:
      - { name: h1 }
      - { name: h2 }
    attachment:
      namespaces: [shop, billing]
  - name: red
    vni: 16777215
    route-target: "65000:20"
    admission: hold
    ip-conflict: probe-first
    macs-per-port: 16
    macs-per-pe: 1000
    pinned-only: true
    pins:
      - { mac: "52:54:00:12:34:56", pe: 192.0.2.2, ips: [10.2.0.2] }
    attachment: {}
  - name: green
    vni: 300
    attachment:
      ipam: { type: whereabouts, range: 10.3.0.0/16 }
md5Key:
  value: not a real key
apiToken:
  value: not-a-real-token-0123456789
config:
  bgp:
    hold-time: 30s
reflector:
  config:
    limits:
      clients: 500
  nodeSelector:
    kubernetes.io/arch: amd64
  tolerations:
    - { key: node-role.kubernetes.io/control-plane, operator: Exists }
pe:
  maxUnavailable: 10%
  config:
    mac-table:
      limit: 1024
  podAnnotations:
    example.com/owner: network
  env:
    - { name: TZ, value: UTC }
monitoring:
  podMonitor:
    enabled: true
    labels: { release: prometheus }
  rules:
    enabled: true
    labels: { release: prometheus }
  dashboards:
    enabled: true
