/** Reads and builds the few frames that a PE looks at or sends: ARP, RARP and IPv6 neighbour discovery. */
@NullMarked
package io.leanleaf.pe.frame;

import org.jspecify.annotations.NullMarked;
