/** The remote half of a PE's table: where unknown destinations go, and which remote MACs are in the kernel. */
@NullMarked
package io.leanleaf.pe.cache;

import org.jspecify.annotations.NullMarked;
