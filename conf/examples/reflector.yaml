# leanleaf reflector --config reflector.yaml
# A reflector needs no list of VPNs: it serves each one that a PE asks for.
leanleaf:
  asn: 65000
  router-id: 192.0.2.101
  bgp:
    clients: [192.0.2.0/24]
    # reflectors: [192.0.2.102]
    # md5-key-file: /etc/leanleaf/md5-key
