/** Value types for addresses. They depend on nothing else in the codec, so the data plane may use them too. */
@NullMarked
package io.leanleaf.codec.address;

import org.jspecify.annotations.NullMarked;
