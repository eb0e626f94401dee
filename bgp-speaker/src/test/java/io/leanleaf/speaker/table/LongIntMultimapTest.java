package io.leanleaf.speaker.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LongIntMultimapTest {
    @Test
    void behavesLikeAMapOfSets() {
        Random random = new Random(1);
        LongIntMultimap map = new LongIntMultimap();
        Map<Long, Set<Integer>> model = new HashMap<>();
        for (int step = 0; step < 5000; step++) {
            long key = random.nextInt(4);
            int value = random.nextInt(6);
            Set<Integer> values = model.computeIfAbsent(key, _ -> new HashSet<>());
            if (values.add(value)) {
                map.put(key, value);
            } else {
                values.remove(value);
                map.remove(key, value);
            }
            List<Integer> found = new ArrayList<>();
            map.forEach(key, found::add);
            assertThat(found).containsExactlyInAnyOrderElementsOf(values);
        }
    }
}
