/**
 * What the daemons want of the kernel, and what the kernel tells them. A daemon states the desired forwarding through
 * {@link io.leanleaf.dataplane.EdgePlane} or {@link io.leanleaf.dataplane.RelayPlane}; the implementations make the
 * kernel match and keep it so, touching only what they made. Nothing here knows BGP or decides where a MAC is.
 */
@NullMarked
package io.leanleaf.dataplane;

import org.jspecify.annotations.NullMarked;
