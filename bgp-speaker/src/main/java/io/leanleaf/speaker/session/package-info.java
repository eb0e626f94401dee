/**
 * One BGP connection from OpenSent on (RFC 4271 §8), with the send hold timer (RFC 9687) and the notifications of RFC
 * 8538. The states before a connection exists, and collisions, are the peer's. DelayOpen and the damping of peer
 * oscillation, which are optional, are left out.
 */
@NullMarked
package io.leanleaf.speaker.session;

import org.jspecify.annotations.NullMarked;
