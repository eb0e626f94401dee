/**
 * The PE agent. Each {@link io.leanleaf.pe.Vpn} joins a local half (packages {@code host} and {@code customer}), which
 * says in BGP what is on the access ports, to a remote half ({@code cache}), which puts into the kernel what is in use.
 */
@NullMarked
package io.leanleaf.pe;

import org.jspecify.annotations.NullMarked;
