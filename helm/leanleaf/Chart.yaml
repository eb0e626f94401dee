apiVersion: v2
name: leanleaf
description: An EVPN-VXLAN fabric between the nodes of a cluster, in which each node holds only the MACs that it uses
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.25.0-0"
keywords: [evpn, vxlan, bgp, multus]
