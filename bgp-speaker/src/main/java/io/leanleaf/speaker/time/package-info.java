/** The injected clock, and timers that the owner of the protocol state runs between batches of events. */
@NullMarked
package io.leanleaf.speaker.time;

import org.jspecify.annotations.NullMarked;
