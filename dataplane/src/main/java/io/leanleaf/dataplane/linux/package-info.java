/**
 * The data plane on Linux; {@link io.leanleaf.dataplane.linux.Linux} is the way in.
 *
 * <p>Three threads meet here. The owner states what it wants, which only marks keys as dirty under a short lock. The
 * writer takes dirty keys in slices, reads what the kernel has for them and writes the difference. The reader turns
 * the kernel's notifications into events, and marks whatever of ours they touch as dirty again. Adoption, repair and
 * retry are therefore the same code as a first write.
 */
@NullMarked
package io.leanleaf.dataplane.linux;

import org.jspecify.annotations.NullMarked;
