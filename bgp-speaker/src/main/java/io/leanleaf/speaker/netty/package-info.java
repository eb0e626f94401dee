/** Sockets for a speaker. The owner of the protocol state is the one Netty event loop that serves them all. */
@NullMarked
package io.leanleaf.speaker.netty;

import org.jspecify.annotations.NullMarked;
