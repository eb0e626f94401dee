/** The reader's side: the kernel's notifications become events for the daemon, and dirty keys for the writer. */
@NullMarked
package io.leanleaf.dataplane.watch;

import org.jspecify.annotations.NullMarked;
