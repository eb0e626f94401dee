/** What the parts of one VPN on a PE share: its settings, its ports, and their ways out to BGP, the kernel and the operator. */
@NullMarked
package io.leanleaf.pe.vpn;

import org.jspecify.annotations.NullMarked;
