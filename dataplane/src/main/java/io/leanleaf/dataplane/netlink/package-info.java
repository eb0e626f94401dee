/**
 * Sockets through the foreign function API, and the framing that all netlink families share. Messages are built and
 * parsed on the heap, so no pointer outlives a call. Parsers treat a short or missing attribute as absent.
 */
@NullMarked
package io.leanleaf.dataplane.netlink;

import org.jspecify.annotations.NullMarked;
