/** Communities, extended communities (RFC 4360) and large communities (RFC 8092). */
@NullMarked
package io.leanleaf.codec.community;

import org.jspecify.annotations.NullMarked;
