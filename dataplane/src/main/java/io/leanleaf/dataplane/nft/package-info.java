/**
 * As much of nftables as we need, spoken over netlink: tables as values, a builder for rules, transactions, and NFLOG.
 * Sets carry the type numbers of the {@code nft} program, so that it can list what we make.
 */
@NullMarked
package io.leanleaf.dataplane.nft;

import org.jspecify.annotations.NullMarked;
