/** The codec as Netty handlers, one pair to a channel. */
@NullMarked
package io.leanleaf.codec.netty;

import org.jspecify.annotations.NullMarked;
