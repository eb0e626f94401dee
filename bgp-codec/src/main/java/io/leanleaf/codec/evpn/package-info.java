/**
 * The EVPN routes of RFC 7432 §7 and RFC 9136. A label is all 24 bits of its field, which is the VNI under VXLAN (RFC 8365).
 * An Ethernet tag is 32 bits without a sign.
 */
@NullMarked
package io.leanleaf.codec.evpn;

import org.jspecify.annotations.NullMarked;
