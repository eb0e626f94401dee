package io.leanleaf.lab.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The cases that share a table. */
enum Suite {
    REFLECTION,
    GROWTH,
    ON_DEMAND,
    PE,
    FULL,
    TCP,
    FAILOVER,
    ADMISSION,
    JMH;

    /** The cases that the command line asks for, and that have one of its peers. */
    static Map<Suite, List<Case>> select(Options options) {
        Map<Suite, List<Case>> plan = new EnumMap<>(Suite.class);
        Set<String> unused = new LinkedHashSet<>(options.selectors);
        for (Suite suite : values()) {
            boolean whole = options.selectors.isEmpty() || options.selectors.contains(suite.toString());
            if (!whole && options.selectors.stream().noneMatch(selector -> selector.startsWith(suite + "/"))) {
                continue;
            }
            unused.remove(suite.toString());
            for (Case each : suite.cases(options)) {
                boolean named = unused.remove(suite + "/" + each.name());
                if ((whole || named) && each.peers().stream().anyMatch(options::includes)) {
                    plan.computeIfAbsent(suite, _ -> new ArrayList<>()).add(each);
                }
            }
        }
        if (!unused.isEmpty()) {
            throw new IllegalArgumentException("there is no " + String.join(" or ", unused) + "; see --list");
        }
        if (plan.isEmpty()) {
            throw new IllegalArgumentException("none of these cases runs with " + options.peers + "; see --list");
        }
        return plan;
    }

    boolean loadsReflector() {
        return this == REFLECTION || this == GROWTH || this == ON_DEMAND;
    }

    private List<Case> cases(Options options) {
        return switch (this) {
            case REFLECTION -> Reflection.cases(options);
            case GROWTH -> Reflection.growthCases(options);
            case ON_DEMAND -> OnDemand.cases(options);
            case PE -> PeCost.cases(options);
            case FULL -> FullTable.cases(options);
            case JMH -> Jmh.cases();
            case TCP -> RelayedTcp.cases();
            case FAILOVER -> Failover.cases(options);
            case ADMISSION -> Admission.cases(options);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
