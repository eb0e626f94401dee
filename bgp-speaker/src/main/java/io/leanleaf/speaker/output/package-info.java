/**
 * What each peer is sent, and when. Nothing is queued per peer but the names of routes, and bytes are made only when the
 * socket can take them, so a peer always gets the latest state and a slow one costs the others nothing.
 *
 * <p>There are two ways out. A peer that wants whole classes of routes reads a {@link io.leanleaf.speaker.output.Journal}
 * of changes: its state is one position, and the UPDATEs of a stretch of journal are encoded once for all who read it. A
 * peer that pulls single MACs (RFC 7543) has {@link io.leanleaf.speaker.output.Picks}, which cost per route sent. Routes
 * that steer many MACs have a journal of their own, which is always read first.
 */
@NullMarked
package io.leanleaf.speaker.output;

import org.jspecify.annotations.NullMarked;
