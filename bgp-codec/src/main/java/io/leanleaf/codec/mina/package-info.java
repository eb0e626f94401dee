/** The codec for Apache MINA, which is an optional dependency. */
@NullMarked
package io.leanleaf.codec.mina;

import org.jspecify.annotations.NullMarked;
