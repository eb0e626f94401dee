/**
 * A BGP speaker for EVPN with no socket in sight: connections, messages and time go in, and messages come out through
 * {@link io.leanleaf.speaker.session.Transport}. One thread owns it and all that hangs from it. It speaks RFC 4271 with
 * reflection (4456), RT-constrain (4684), graceful restart (4724, 8538), route refresh (2918, 7313), CP-ORF (7543) and
 * add-path (7911).
 */
@NullMarked
package io.leanleaf.speaker;

import org.jspecify.annotations.NullMarked;
