package io.leanleaf.dataplane.reconcile;

import io.leanleaf.dataplane.KernelCounter;
import io.leanleaf.dataplane.KernelException;
import io.leanleaf.dataplane.nft.NftSet;
import io.leanleaf.dataplane.nft.Nftables;
import io.leanleaf.dataplane.nft.Table;
import io.leanleaf.dataplane.nft.Transaction;
import io.leanleaf.dataplane.rules.AddressRequests;
import io.leanleaf.dataplane.rules.BridgeRules;
import io.leanleaf.dataplane.rules.Counters;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Installs our nftables tables, and reads their counters. For the writer alone. */
final class Ruleset {
    private static final Logger LOG = LoggerFactory.getLogger(Ruleset.class);

    private final Nftables nftables;
    private final List<Table> tables;

    Ruleset(Nftables nftables, List<Table> tables) {
        this.nftables = nftables;
        this.tables = tables;
    }

    /** Replaces the rules in one step and keeps the elements, unless the tables that are there have another layout. */
    void install() {
        try {
            install(false);
        } catch (KernelException e) {
            install(true);
            LOG.info("Replaced nftables tables of another layout: {}", e.getMessage());
        }
    }

    private void install(boolean afresh) {
        Transaction transaction = nftables.begin();
        for (Table table : tables) {
            if (afresh) {
                transaction.deleteTable(table.family());
            }
            transaction.install(table);
            NftSet equalOctets = AddressRequests.equalOctets(table.family());
            if (table.sets().contains(equalOctets)) {
                AddressRequests.equalOctetPairs().forEach(pair -> transaction.add(equalOctets, pair));
            }
            // A meter keeps the rate that it was made with.
            table.sets().stream().filter(BridgeRules::isMeters).forEach(transaction::empty);
        }
        transaction.commit();
    }

    void readCounters(Ledger ledger) {
        for (Table table : tables) {
            if (!table.counters().isEmpty()) {
                nftables.counters(table.family()).forEach((name, count) -> note(ledger, name, count));
            }
        }
    }

    private static void note(Ledger ledger, String name, Nftables.Count count) {
        switch (name) {
            case Counters.ANSWERED -> ledger.follow(KernelCounter.REQUESTS_ANSWERED, count.packets());
            case Counters.FLOODED -> ledger.follow(KernelCounter.REQUESTS_FLOODED, count.packets());
            case Counters.LIMITED -> ledger.follow(KernelCounter.NEIGHBOR_FRAMES_LIMITED, count.packets());
            case Counters.REFUSED -> ledger.follow(KernelCounter.RELAY_REFUSED, count.packets());
            case Counters.RELAYED -> {
                ledger.follow(KernelCounter.RELAYED_PACKETS, count.packets());
                ledger.follow(KernelCounter.RELAYED_BYTES, count.bytes());
            }
            default -> {}
        }
    }
}
