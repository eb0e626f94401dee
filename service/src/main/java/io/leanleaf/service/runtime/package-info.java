/**
 * What both daemons' logic stands on. {@link io.leanleaf.service.runtime.EvpnNode} is the part of a node that has no
 * sockets and no threads; a {@link io.leanleaf.service.runtime.Platform} gives it those, real or simulated.
 */
@NullMarked
package io.leanleaf.service.runtime;

import org.jspecify.annotations.NullMarked;
