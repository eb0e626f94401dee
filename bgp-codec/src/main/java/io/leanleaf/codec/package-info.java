/**
 * BGP messages to and from bytes. {@link io.leanleaf.codec.MessageDecoder} and {@link io.leanleaf.codec.MessageEncoder} see
 * buffers, never sockets, and take what a session has agreed as an argument. EVPN and RT-constrain routes are decoded;
 * those of other families stay opaque. Errors in an UPDATE follow RFC 7606.
 */
@NullMarked
package io.leanleaf.codec;

import org.jspecify.annotations.NullMarked;
