/** Path attributes, as immutable values. */
@NullMarked
package io.leanleaf.codec.attribute;

import org.jspecify.annotations.NullMarked;
