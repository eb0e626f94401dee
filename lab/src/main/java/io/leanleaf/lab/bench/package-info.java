/** {@code bin/bench}: runs suites of cases for each peer in turn, each run in a fabric of its own, and prints the medians. */
@NullMarked
package io.leanleaf.lab.bench;

import org.jspecify.annotations.NullMarked;
