/** What {@code bin/demo} shows. Every figure that it prints is read from the kernels, the daemons or the frames. */
@NullMarked
package io.leanleaf.lab.demo;

import org.jspecify.annotations.NullMarked;
