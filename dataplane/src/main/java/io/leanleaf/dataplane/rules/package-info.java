/**
 * The nftables rules of a PE and of a relay, as values. Their number does not depend on VPNs or hosts, but for a small
 * chain on each access port: all that changes is in sets. Sets are keyed by device name rather than index, so their
 * elements can be written before a device exists and stay right when it is made again.
 */
@NullMarked
package io.leanleaf.dataplane.rules;

import org.jspecify.annotations.NullMarked;
