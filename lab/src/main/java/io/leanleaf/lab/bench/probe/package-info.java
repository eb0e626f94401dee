/** Watches forwarding from outside the daemons: by frames that carry their time of sending, and by asking the kernel. */
@NullMarked
package io.leanleaf.lab.bench.probe;

import org.jspecify.annotations.NullMarked;
