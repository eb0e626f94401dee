/** The commands that need the configuration or the kernel, but no running daemon and no Spring context. */
@NullMarked
package io.leanleaf.service.tools;

import org.jspecify.annotations.NullMarked;
