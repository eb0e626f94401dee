/**
 * What a PE and a relay share in making the kernel match the desired state. Each table takes statements from any thread
 * under a short lock and notes their keys in a backlog. The writer later takes a key and only then reads its latest
 * state, so nothing is missed and a key that changes often is written once.
 */
@NullMarked
package io.leanleaf.dataplane.reconcile;

import org.jspecify.annotations.NullMarked;
