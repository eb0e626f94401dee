/**
 * Namespaces, processes and packet sockets. A namespace has no name: only this JVM's descriptor and the processes in it
 * keep it alive, and a janitor ends those processes when the JVM goes.
 */
@NullMarked
package io.leanleaf.lab.os;

import org.jspecify.annotations.NullMarked;
