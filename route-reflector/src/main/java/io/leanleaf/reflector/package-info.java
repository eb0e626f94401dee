/**
 * The route reflector. Reflection and pulls are the speaker's; this adds the relay that PEs send their misses to, the
 * default route that tells them of it, the table of where each host is, and the policy on which sources may send.
 */
@NullMarked
package io.leanleaf.reflector;

import org.jspecify.annotations.NullMarked;
