/**
 * The load generator: many BGP clients on two threads. It writes and reads the wire itself, so that it checks the product's
 * codec and does not share its faults or its cost.
 */
@NullMarked
package io.leanleaf.lab.bench.load;

import org.jspecify.annotations.NullMarked;
