# leanleaf pe --config pe.yaml
leanleaf:
  asn: 65000
  router-id: 192.0.2.1
  bgp:
    reflectors: [192.0.2.101]
    # md5-key-file: /etc/leanleaf/md5-key
  mac-table:
    mode: on-demand
    limit: 4096
  vpns:
    - name: blue
      vni: 100
      ports:
        - { name: h1 }
        - { name: h2, customer: 1, interface: eth1, preference: 200 }
    - name: green
      vni: 200
      route-target: 65000:10
