/** Puts a changed configuration in force, on a signal, a request or a change of its files. */
@NullMarked
package io.leanleaf.service.reload;

import org.jspecify.annotations.NullMarked;
