/**
 * What the routes of a VPN mean: where each MAC is, who has each IP, which PE serves each segment (RFC 7432, 9721, 9784).
 * Both daemons take these answers from here, so that they cannot disagree. Our own conventions on the wire are here too;
 * {@code docs/standards.md} lists them.
 */
@NullMarked
package io.leanleaf.speaker.evpn;

import org.jspecify.annotations.NullMarked;
