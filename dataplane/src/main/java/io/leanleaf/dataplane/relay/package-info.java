/** A reflector's plane: one hairpin bridge per VPN, open to that VPN's members alone. */
@NullMarked
package io.leanleaf.dataplane.relay;

import org.jspecify.annotations.NullMarked;
