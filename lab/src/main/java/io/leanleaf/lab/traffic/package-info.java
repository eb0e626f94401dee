/**
 * Hosts and their frames, made and counted in this JVM. Every host reports each numbered frame that reaches it, whoever it
 * was meant for, so one flow shows loss, duplicates, echoes and leaks alike.
 */
@NullMarked
package io.leanleaf.lab.traffic;

import org.jspecify.annotations.NullMarked;
