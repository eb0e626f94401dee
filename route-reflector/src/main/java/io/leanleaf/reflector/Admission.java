package io.leanleaf.reflector;

import static java.util.Objects.requireNonNull;

import io.leanleaf.codec.attribute.PathAttributes;
import io.leanleaf.codec.community.RouteTarget;
import io.leanleaf.codec.evpn.MacIpRoute;
import io.leanleaf.service.config.VpnSettings;
import io.leanleaf.speaker.evpn.Advertisements;
import io.leanleaf.speaker.evpn.Claims;
import io.leanleaf.speaker.evpn.Verdict;
import io.leanleaf.speaker.table.ImportPolicy;
import io.leanleaf.speaker.table.RouteTable;
import io.leanleaf.speaker.table.Shape;
import io.leanleaf.speaker.table.Source;
import io.leanleaf.speaker.table.TargetIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Brings each MAC route before the {@link Judge} of its VPN. */
final class Admission implements ImportPolicy {
    private final Context context;
    private final RouteTable table;
    private final Map<RouteTarget, Judge> judges = new HashMap<>();

    /** Those with rules: other VPNs' routes pass unseen. */
    private final Map<RouteTarget, Judge> strict = new HashMap<>();

    private final Set<Judge> busy = new LinkedHashSet<>();

    /** The judge whose new rules are being applied, and which has counted none of its rows yet. */
    private @Nullable Judge renewing;

    Admission(Context context) {
        this.context = context;
        this.table = context.table();
    }

    void configure(String name, Advertisements advertisements, @Nullable VpnSettings settings) {
        RouteTarget target = advertisements.target();
        Judge judge = judges.computeIfAbsent(target, _ -> new Judge(context, advertisements));
        if (judge.configure(name, Policy.Rules.of(settings))) {
            applyNewRules(target, judge);
        }
    }

    void remove(RouteTarget target) {
        Judge judge = requireNonNull(judges.remove(target));
        if (judge.configure("", Policy.Rules.NONE)) {
            applyNewRules(target, judge);
        }
    }

    private void applyNewRules(RouteTarget target, Judge judge) {
        strict.put(target, judge);
        IntArrayList admitted = new IntArrayList();
        IntArrayList refused = new IntArrayList();
        TargetIndex index = table.index(target);
        for (Shape shape : index == null ? List.<Shape>of() : index.shapes()) {
            table.forEachRow(shape, row -> {
                if (judgeOf(row) == judge) {
                    (table.isUsable(row) ? admitted : refused).add(row);
                }
            });
        }
        // Under a limit, those who are in keep their places.
        renewing = judge;
        admitted.addAll(refused);
        admitted.forEach((int row) -> table.rejudge(row));
        renewing = null;
        judge.rulesChanged();
        busy.add(judge);
        if (!judge.hasRules()) {
            strict.remove(target);
        }
    }

    @Override
    public boolean accepts(int row) {
        Judge judge = judgeOf(row);
        return judge == null || busy(judge).accepts(row);
    }

    @Override
    public void forget(int row) {
        Judge judge = judgeOf(row);
        if (judge != null) {
            busy(judge).forget(row, judge != renewing);
        }
    }

    /** A route with the targets of several VPNs is judged by the first that has rules. */
    private @Nullable Judge judgeOf(int row) {
        if (strict.isEmpty()
                || !table.isHost(row)
                || table.source(row).isLocal()
                || Claims.isClaim(table.shape(row).template())) {
            return null;
        }
        return first(strict, row);
    }

    private @Nullable Judge first(Map<RouteTarget, Judge> among, int row) {
        for (RouteTarget target : table.announcement(row).targets()) {
            Judge judge = among.get(target);
            if (judge != null) {
                return judge;
            }
        }
        return null;
    }

    private Judge busy(Judge judge) {
        busy.add(judge);
        return judge;
    }

    void claimChanged(RouteTarget target, Source from, MacIpRoute claim, @Nullable PathAttributes attributes) {
        busy(requireNonNull(judges.get(target))).claimChanged(from, claim, attributes);
    }

    void peerUp(Source source) {
        if (source.paths() > 0) {
            judges.values().forEach(judge -> busy(judge).peerUp(source));
        }
    }

    void settle() {
        List.copyOf(busy).forEach(Judge::settle);
        busy.clear();
    }

    @Nullable
    Verdict refusalOf(int row) {
        Judge judge = first(strict, row);
        return judge == null ? null : judge.refusalOf(row);
    }

    List<Judge.Ruling> refusals(RouteTarget target) {
        Judge judge = strict.get(target);
        return judge == null ? List.of() : judge.refusals();
    }
}
