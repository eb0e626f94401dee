/**
 * The hosts on a PE's own ports: learning, admission, moves, IP bindings, ageing and duplicates (RFC 7432 §15, 9161, 9721).
 *
 * <p>A lean PE does not know a MAC's sequence number when the MAC turns up, so it advertises zero. The reflector then
 * sends it the rival routes, marking those that were there first. A marked rival is where the host came from, and is
 * outbid; an unmarked one that wins is where it went. Where delays blur the order, the loser's probe settles it.
 */
@NullMarked
package io.leanleaf.pe.host;

import org.jspecify.annotations.NullMarked;
