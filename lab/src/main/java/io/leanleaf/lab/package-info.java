/**
 * A fabric in network namespaces, for the demo, the end-to-end tests and the benchmarks. {@link io.leanleaf.lab.Fabric}
 * builds it; nothing is changed in the machine's own namespace, and nothing outlives the JVM.
 */
@NullMarked
package io.leanleaf.lab;

import org.jspecify.annotations.NullMarked;
