/**
 * The route table and best-path selection (RFC 4271 §9.1, RFC 4456 §9).
 *
 * <p>A path is a <em>row</em>, named by an {@code int}: 56 octets in a primitive array, holding only what differs from
 * one MAC route to the next. The rest is shared: a {@link io.leanleaf.speaker.table.Shape} for the other NLRI fields and
 * an {@link io.leanleaf.speaker.table.Announcement} for the attributes. A withdrawn row stays, as a tombstone, while
 * any output still has to tell a peer. Next hops are not resolved: the underlay is taken to reach them all.
 */
@NullMarked
package io.leanleaf.speaker.table;

import org.jspecify.annotations.NullMarked;
