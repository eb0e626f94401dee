/** JMH benchmarks. Every score is the time for one route. */
@NullMarked
package io.leanleaf.microbench;

import org.jspecify.annotations.NullMarked;
