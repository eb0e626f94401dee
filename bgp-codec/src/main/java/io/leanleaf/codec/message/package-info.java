/** The five BGP messages and their parts, as immutable values. */
@NullMarked
package io.leanleaf.codec.message;

import org.jspecify.annotations.NullMarked;
