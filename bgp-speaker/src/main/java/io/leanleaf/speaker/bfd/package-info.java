/**
 * Bidirectional Forwarding Detection in asynchronous mode (RFC 5880), over one hop (RFC 5881) or several (RFC 5883).
 * {@code BfdSession} and {@code BfdEngine} are the protocol and see no socket; {@link
 * io.leanleaf.speaker.bfd.BfdService} gives them a thread of their own, so that route load cannot delay a packet.
 * Left out: authentication, the echo function, and asking for demand mode.
 */
@NullMarked
package io.leanleaf.speaker.bfd;

import org.jspecify.annotations.NullMarked;
