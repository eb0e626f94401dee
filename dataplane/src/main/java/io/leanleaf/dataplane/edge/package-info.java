/** A PE's plane: a bridge per VPN, a gate on each access port, and a default entry towards the relays. */
@NullMarked
package io.leanleaf.dataplane.edge;

import org.jspecify.annotations.NullMarked;
