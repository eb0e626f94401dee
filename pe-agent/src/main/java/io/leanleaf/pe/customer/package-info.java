/**
 * Customers as single-active virtual Ethernet segments (RFC 9784), with election by preference (RFC 9785), and the
 * operator's drains. A PE's routes for a customer say how far it has got: the segment route that it is attached, A-D per
 * ES that it could forward, and A-D per EVI that it does. A PE blocks before it withdraws the last, and unblocks only when
 * no other PE has it, so two never forward at once.
 */
@NullMarked
package io.leanleaf.pe.customer;

import org.jspecify.annotations.NullMarked;
